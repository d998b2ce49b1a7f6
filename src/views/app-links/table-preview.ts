// This module also runs in browsers and edge functions, so it must not use Node's APIs.
import type { Preview } from '../../model/preview.ts'
import { fillTemplate, matchLink, type PlatformTable, type TemplateValues } from '../../readers/sites/table/match.ts'
import { type AppLinkTarget, labelOf } from './path.ts'

/**
 * Returns the values for the entry's templates. An app link holds only the id, so the rest are parsed from the web URL.
 */
export function templateValues(table: PlatformTable, { key, id, webUrl }: AppLinkTarget): TemplateValues {
  const match = matchLink(table, new URL(webUrl))
  return match?.key === key ? match.values : { id }
}

/** Builds a preview of the target from the platform table alone, without any request. */
export function tablePreview(table: PlatformTable, target: AppLinkTarget): Preview {
  const { entry, webUrl } = target
  const { url: template, width, height } = entry.thumbnail ?? {}
  const thumbnail = fillTemplate(template, templateValues(table, target))
  return {
    url: webUrl,
    requestedUrl: webUrl,
    kind: entry.media ?? 'page',
    mime: 'text/html',
    title: labelOf(entry),
    siteName: entry.name,
    themeColor: entry.color,
    image: thumbnail ? { url: thumbnail, width, height } : undefined,
    authors: [],
    keywords: [],
    feeds: [],
    warnings: [],
  }
}

// Runs in browsers and at the edge too.
import type { Preview } from '../../model/preview.ts'
import { fill, matchLink, type PlatformTable, type Values } from '../../readers/sites/table/match.ts'
import { labelOf, type Target } from './path.ts'

/** For the entry's templates. An app link holds only the id, so the rest is read from its web link. */
export function valuesOf(table: PlatformTable, { key, id, webUrl }: Target): Values {
  const match = matchLink(table, new URL(webUrl))
  return match?.key === key ? match.values : { id }
}

/** What the table alone tells of a target, with no request. */
export function tablePreview(table: PlatformTable, target: Target): Preview {
  const { entry, webUrl } = target
  const { url: template, width, height } = entry.thumbnail ?? {}
  const thumbnail = fill(template, valuesOf(table, target))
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

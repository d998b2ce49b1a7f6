import type { Preview } from '../../src/model/preview.ts'
import { buildRequestUrl } from '../../src/readers/oembed/endpoints/endpoint.ts'
import { fillTemplate } from '../../src/readers/sites/table/match.ts'
import { webUrl } from '../../src/text/links/parse.ts'
import type { AppLinkTarget } from '../../src/views/app-links/path.ts'
import { tablePreview, templateValues } from '../../src/views/app-links/table-preview.ts'
import { previewRoute } from '../shared/preview-request.ts'
import type { SiteSettings } from './settings.ts'

type JsonResponse = Record<string, unknown>

const TIMEOUT = 2500

async function fetchJson(url: () => URL): Promise<JsonResponse> {
  try {
    const response = await fetch(url(), { credentials: 'omit', signal: AbortSignal.timeout(TIMEOUT) })
    return response.ok ? Object(await response.json()) : {}
  } catch {
    return {}
  }
}

const text = (value: unknown): string | undefined => (typeof value === 'string' && value.trim()) || undefined

function imageOf(url: unknown, width: unknown, height: unknown): Preview['image'] {
  const address = webUrl(text(url))?.href
  return address ? { url: address, width: Number(width) || undefined, height: Number(height) || undefined } : undefined
}

/**
 * Builds a target's preview from the first source that works: its oEmbed provider, a thumbnail URL built from its id,
 * or the site's Descry service. `loads` checks that the thumbnail exists.
 */
export async function fetchTargetPreview(
  settings: SiteSettings,
  target: AppLinkTarget,
  loads: (url: string) => Promise<boolean>,
): Promise<Preview> {
  const { oembed: url, permalink } = target.entry
  const { endpoint } = settings
  const plain = tablePreview(settings, target)

  const about = fillTemplate(permalink, templateValues(settings, target)) ?? target.webUrl
  const oembed = url
    ? await fetchJson(() => buildRequestUrl({ url, resourceUrl: about, format: 'json', source: 'public' }, {}))
    : {}
  const [title, author] = [text(oembed.title), text(oembed.author_name)]
  if (title || author) {
    const image = imageOf(oembed.thumbnail_url, oembed.thumbnail_width, oembed.thumbnail_height) ?? plain.image
    const authors = author ? [author] : []
    return { ...plain, title: title ?? plain.title, description: text(oembed.description), authors, image }
  }
  if (plain.image && (await loads(plain.image.url))) return plain

  const served = endpoint ? await fetchJson(() => previewRoute(endpoint, target.webUrl, endpoint)) : {}
  const image = Object(served.image) as JsonResponse
  return {
    ...plain,
    title: text(served.title) ?? plain.title,
    description: text(served.description),
    image: imageOf(image.url, image.width, image.height),
  }
}

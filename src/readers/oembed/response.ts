import { decodeHTMLStrict } from 'entities/decode'
import type { OEmbed } from '../../model/embeds.ts'
import { cleanText } from '../../text/clean.ts'
import { publicHref, webUrl } from '../../text/links/parse.ts'
import { parsePixels } from '../html/metadata/images.ts'
import { completeSize, type Size, type SizeLimits } from './frame.ts'
import { type SanitizedMarkup, sanitizeMarkup } from './sanitize.ts'
import { parseOEmbedXml } from './xml.ts'

/** A provider's response, normalised to fit the `OEmbed` type. */
export interface OEmbedResponse {
  oembed: OEmbed
  markup?: SanitizedMarkup
  /** The size that the provider stated, which may lack a side. In `oembed`, a missing side is filled in. */
  size: Size
}

type ResponseBody = Record<string, unknown>

/** A value that is nested more deeply is dropped, because serialising it could overflow the stack. */
const MAX_DEPTH = 16

const isShallow = (value: unknown, depth = 0): boolean =>
  typeof value !== 'object' ||
  value === null ||
  (depth < MAX_DEPTH && Object.values(value).every((inner) => isShallow(inner, depth + 1)))

const toScalar = (value: unknown): string =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : ''
const toText = (value: unknown): string | undefined => cleanText(toScalar(value)) || undefined
const toNumber = (value: unknown): number | undefined => parsePixels(toScalar(value).slice(0, 15))
const toDimension = (value: unknown): number | undefined => toNumber(value) || undefined

/** Parses JSON or XML. The format is detected from the body, because providers often send the wrong content type. */
function parseBody(body: string): ResponseBody {
  if (body.trimStart().startsWith('<')) return parseOEmbedXml(body)
  try {
    const [value] = [JSON.parse(body)].flat()
    if (typeof value === 'object' && value !== null) return value
  } catch {}
  throw new Error('the response is neither a JSON object nor XML')
}

function unwrapHtml(value: unknown): string | undefined {
  const html = typeof value === 'string' ? value.trim().replace(/^<!\[CDATA\[(.*)\]\]>$/s, '$1') : ''
  // Some providers escape the markup twice.
  return (html.startsWith('&lt;') && !html.includes('<') ? decodeHTMLStrict(html) : html) || undefined
}

/**
 * Parses an oEmbed response, and throws if the body is not one. A response that lacks the `url` or `html` that its type
 * requires becomes a `link`.
 */
export function parseOEmbedResponse(body: string, responseUrl: URL, limits: SizeLimits): OEmbedResponse {
  const { type: rawType, html: rawHtml, url: rawUrl, width, height, ...keys } = parseBody(body)
  const toUrl = (value: unknown): string | undefined => {
    const url = typeof value === 'string' ? webUrl(value.trim(), responseUrl.origin) : undefined
    return url && publicHref(url)
  }
  const common = {
    ...Object.fromEntries(Object.entries(keys).filter(([name, value]) => name !== '__proto__' && isShallow(value))),
    version: '1.0' as const,
    title: toText(keys.title),
    author_name: toText(keys.author_name),
    author_url: toUrl(keys.author_url),
    provider_name: toText(keys.provider_name),
    provider_url: toUrl(keys.provider_url),
    cache_age: toNumber(keys.cache_age),
    thumbnail_url: toUrl(keys.thumbnail_url),
    thumbnail_width: toDimension(keys.thumbnail_width),
    thumbnail_height: toDimension(keys.thumbnail_height),
  }
  const type = toText(rawType)?.toLowerCase()
  const url = toUrl(rawUrl)
  const html = unwrapHtml(rawHtml)
  const markup = html ? sanitizeMarkup(html) : undefined
  const stated = { width: toDimension(width), height: toDimension(height) }
  const inFrame = markup?.frame
  // A frame that is "100%" wide has no aspect ratio, so the response's own width is ignored.
  const size = {
    width: inFrame?.height && !inFrame.width ? undefined : (stated.width ?? inFrame?.width),
    height: stated.height ?? inFrame?.height,
  }
  const completedSize = completeSize({ width: stated.width ?? size.width, height: size.height }, limits)

  if ((type === 'photo' || type === 'image') && url) {
    return { oembed: { type: 'photo', ...common, url, ...completedSize, ...(html && { html }) }, markup, size }
  }
  if (html && type !== 'link') {
    return {
      oembed: { type: type === 'video' ? type : 'rich', ...common, html, ...completedSize, ...(url && { url }) },
      markup,
      size,
    }
  }
  if (common.title || /^(?:link|photo|video|rich)$/.test(type ?? ''))
    return { oembed: { type: 'link', ...common }, markup, size }
  throw new Error('the response is not oEmbed')
}

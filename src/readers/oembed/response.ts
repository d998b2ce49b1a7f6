import { decodeHTMLStrict } from 'entities/decode'
import type { OEmbed } from '../../model/embeds.ts'
import { cleanText } from '../../text/clean.ts'
import { publicHref, webUrl } from '../../text/links/parse.ts'
import { parsePixels } from '../html/metadata/images.ts'
import { completeSize, type Size, type SizeLimits } from './frame.ts'
import { type SanitizedMarkup, sanitizeMarkup } from './sanitize.ts'
import { parseOEmbedXml } from './xml.ts'

/** A provider's reply, made true to the `OEmbed` type. */
export interface OEmbedResponse {
  oembed: OEmbed
  markup?: SanitizedMarkup
  /** As far as the provider stated it. In `oembed`, a missing side is filled in. */
  size: Size
}

type Keys = Record<string, unknown>

const MAX_DEPTH = 16

const isShallow = (value: unknown, depth = 0): boolean =>
  typeof value !== 'object' ||
  value === null ||
  (depth < MAX_DEPTH && Object.values(value).every((inner) => isShallow(inner, depth + 1)))

const scalar = (value: unknown): string => (typeof value === 'string' || typeof value === 'number' ? String(value) : '')
const text = (value: unknown): string | undefined => cleanText(scalar(value)) || undefined
const number = (value: unknown): number | undefined => parsePixels(scalar(value).slice(0, 15))
const side = (value: unknown): number | undefined => number(value) || undefined

/** Content types are often wrong, so the text itself tells its format. */
function keysIn(body: string): Keys {
  if (body.trimStart().startsWith('<')) return parseOEmbedXml(body)
  try {
    const [value] = [JSON.parse(body)].flat()
    if (typeof value === 'object' && value !== null) return value
  } catch {}
  throw new Error('its reply is neither a JSON object nor XML')
}

function htmlIn(value: unknown): string | undefined {
  const html = typeof value === 'string' ? value.trim().replace(/^<!\[CDATA\[(.*)\]\]>$/s, '$1') : ''
  // Escaped once too often.
  return (html.startsWith('&lt;') && !html.includes('<') ? decodeHTMLStrict(html) : html) || undefined
}

/** Throws if the text is no oEmbed reply at all. A type that lacks its content becomes `link`. */
export function parseOEmbedResponse(body: string, from: URL, bounds: SizeLimits): OEmbedResponse {
  const { type: typeWritten, html: htmlWritten, url: urlWritten, width, height, ...keys } = keysIn(body)
  const address = (value: unknown): string | undefined => {
    const url = typeof value === 'string' ? webUrl(value.trim(), from.origin) : undefined
    return url && publicHref(url)
  }
  const common = {
    ...Object.fromEntries(Object.entries(keys).filter(([name, value]) => name !== '__proto__' && isShallow(value))),
    version: '1.0' as const,
    title: text(keys.title),
    author_name: text(keys.author_name),
    author_url: address(keys.author_url),
    provider_name: text(keys.provider_name),
    provider_url: address(keys.provider_url),
    cache_age: number(keys.cache_age),
    thumbnail_url: address(keys.thumbnail_url),
    thumbnail_width: side(keys.thumbnail_width),
    thumbnail_height: side(keys.thumbnail_height),
  }
  const type = text(typeWritten)?.toLowerCase()
  const url = address(urlWritten)
  const html = htmlIn(htmlWritten)
  const markup = html ? sanitizeMarkup(html) : undefined
  const stated = { width: side(width), height: side(height) }
  const inFrame = markup?.frame
  // A frame that is "100%" wide has no shape to keep, whatever width the reply gives.
  const size = {
    width: inFrame?.height && !inFrame.width ? undefined : (stated.width ?? inFrame?.width),
    height: stated.height ?? inFrame?.height,
  }
  const whole = completeSize({ width: stated.width ?? size.width, height: size.height }, bounds)

  if ((type === 'photo' || type === 'image') && url) {
    return { oembed: { type: 'photo', ...common, url, ...whole, ...(html && { html }) }, markup, size }
  }
  if (html && type !== 'link') {
    return {
      oembed: { type: type === 'video' ? type : 'rich', ...common, html, ...whole, ...(url && { url }) },
      markup,
      size,
    }
  }
  if (common.title || /^(?:link|photo|video|rich)$/.test(type ?? ''))
    return { oembed: { type: 'link', ...common }, markup, size }
  throw new Error('its reply is not oEmbed')
}

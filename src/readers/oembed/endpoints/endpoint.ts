import type { SizeLimits } from '../frame.ts'

/** One request that may give a link's oEmbed reply. */
export interface ResolvedEndpoint {
  /** It may hold `{format}`. */
  url: string
  /** The link to ask about. A discovered endpoint names its own. */
  resourceUrl?: string
  format: 'json' | 'xml'
  /** Who vouches for it: the user, the platform table and the registry, or only the page. */
  source: 'own' | 'public' | 'discovered'
}

export function buildRequestUrl(
  { url, resourceUrl, format }: ResolvedEndpoint,
  { maxWidth, maxHeight }: SizeLimits,
): URL {
  const request = new URL(url.replace(/\{format\}|%7Bformat%7D/gi, format))
  const hasFormat = /\{format\}|%7Bformat%7D|^[^?]*\.(?:json|xml)(?:\?|$)/i.test(url)
  const added = Object.entries({
    url: resourceUrl,
    format: resourceUrl && !hasFormat ? format : undefined,
    maxwidth: maxWidth,
    maxheight: maxHeight,
  }).filter(([, value]) => value !== undefined)
  // The endpoint's own parameters stay as they were written, since some are signed.
  const kept = request.search
    .slice(1)
    .split('&')
    .filter((pair) => pair && !added.some(([name]) => pair.split('=')[0] === name))
  request.search = [...kept, ...added.map(([name, value]) => `${name}=${encodeURIComponent(value ?? '')}`)].join('&')
  return request
}

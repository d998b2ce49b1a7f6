import type { SizeLimits } from '../frame.ts'

/** An oEmbed endpoint that has been chosen for one link. */
export interface ResolvedEndpoint {
  /** The endpoint's URL, which may contain `{format}`. */
  url: string
  /** The link to send as the `url` parameter. It is absent for a discovered endpoint, whose URL already includes it. */
  resourceUrl?: string
  format: 'json' | 'xml'
  /**
   * Who listed the endpoint, which decides how far its markup is trusted: the user (`own`), the platform table or the
   * registry (`public`), or only the page (`discovered`).
   */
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
  // The existing parameters are kept exactly as written. `URLSearchParams` would re-encode them, and some are signed.
  const kept = request.search
    .slice(1)
    .split('&')
    .filter((pair) => pair && !added.some(([name]) => pair.split('=')[0] === name))
  request.search = [...kept, ...added.map(([name, value]) => `${name}=${encodeURIComponent(value ?? '')}`)].join('&')
  return request
}

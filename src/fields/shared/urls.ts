import { decodeHTMLStrict } from 'entities/decode'
import type { Evidence } from '../../readers/evidence.ts'
import { isLocalHost, isSameSite } from '../../text/links/hosts.ts'
import { isWebUrl, publicHref, webUrl } from '../../text/links/parse.ts'

/** What a template outputs when it has no URL to fill in. */
const PLACEHOLDER = /^(?:undefined|null|none|false|true|0|#.*)$|\/(?:undefined|null)$|\{\{|\$\{|\[object /i

const BROKEN_SCHEME = /^(?:https?:\/\/(?=https?:?\/\/))?(?:(https?)(?::\/(?!\/)|\/\/)|:\/\/)(?=[\w-]+\.)/i
const FIRST_SEGMENT = /^((?:[a-z\d-]+\.)+[a-z]{2,})(?::\d+)?(\/|$)/i
const LIKELY_HOST = /^www\.|\.(?:com|org|net|io|co\.[a-z]{2})$/i

/**
 * Repairs a missing or mistyped scheme. By the URL standard, `example.com/a` is a relative path. It is read as a host
 * here if it is the page's own site, starts with `www.` or ends in a common top-level domain.
 */
function repairScheme(link: string, base: URL): string {
  const [, host, slash] = FIRST_SEGMENT.exec(link) ?? []
  const url = host && webUrl(`https://${host}`)
  const isHost = url && ((base.hostname && isSameSite(url, base)) || (slash && LIKELY_HOST.test(host)))
  const scheme = isWebUrl(base) ? base.protocol : 'https:'
  if (isHost || link.startsWith('//')) return `${scheme}//${link.replace(/^\/\//, '')}`
  return link.replace(BROKEN_SCHEME, (_, own?: string) => `${own ? `${own}:` : scheme}//`)
}

/** Repairs and resolves a URL found on a page. Returns an absolute http(s) URL, or `undefined`. */
export function cleanUrl(written: string | undefined, { page, url }: Evidence): string | undefined {
  const text = written?.trim()
  if (!text || PLACEHOLDER.test(text)) return undefined
  const decoded = text.includes('&') ? decodeHTMLStrict(text) : text
  // Some templates put their origin in front of a URL that is already absolute.
  const single = decoded.replace(/^https?:\/\/[^/?#]*?(?=https?:\/\/)/i, '')
  const base = page?.base ?? url
  const resolved = webUrl(repairScheme(single, base), base)
  return resolved && publicHref(resolved)
}

/** Whether a public page names a local host, such as the machine that built it or the server behind its proxy. */
export const isLeakedLocalUrl = (link: URL, { url }: Evidence): boolean =>
  isWebUrl(link) && isLocalHost(link) && isWebUrl(url) && !isLocalHost(url)

/** Moves a leaked local URL to the page's own origin, which normally serves the same paths. */
export function replaceLocalOrigin<T extends { url: string }>(value: T, evidence: Evidence): T {
  const link = webUrl(value.url)
  if (!link || !isLeakedLocalUrl(link, evidence)) return value
  return { ...value, url: evidence.url.origin + link.pathname + link.search }
}

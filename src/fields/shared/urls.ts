import { decodeHTMLStrict } from 'entities/decode'
import type { Evidence } from '../../readers/evidence.ts'
import { isLocalHost, isSameSite } from '../../text/links/hosts.ts'
import { isWebUrl, publicHref, webUrl } from '../../text/links/parse.ts'

/** What a template leaves where it had no value. */
const UNFILLED = /^(?:undefined|null|none|false|true|0|#.*)$|\/(?:undefined|null)$|\{\{|\$\{|\[object /i

const BROKEN_SCHEME = /^(?:https?:\/\/(?=https?:?\/\/))?(?:(https?)(?::\/(?!\/)|\/\/)|:\/\/)(?=[\w-]+\.)/i
const FIRST_SEGMENT = /^((?:[a-z\d-]+\.)+[a-z]{2,})(?::\d+)?(\/|$)/i
const SURELY_HOST = /^www\.|\.(?:com|org|net|io|co\.[a-z]{2})$/i

/** By the standard, `example.com/a` is a path. No page means that by its own host, or by one that ends as hosts do. */
function withScheme(address: string, base: URL): string {
  const [, host, slash] = FIRST_SEGMENT.exec(address) ?? []
  const url = host && webUrl(`https://${host}`)
  const isHost = url && ((base.hostname && isSameSite(url, base)) || (slash && SURELY_HOST.test(host)))
  const scheme = isWebUrl(base) ? base.protocol : 'https:'
  if (isHost || address.startsWith('//')) return `${scheme}//${address.replace(/^\/\//, '')}`
  return address.replace(BROKEN_SCHEME, (_, own?: string) => `${own ? `${own}:` : scheme}//`)
}

/** An absolute http(s) address, or nothing. */
export function cleanUrl(written: string | undefined, { page, url }: Evidence): string | undefined {
  const text = written?.trim()
  if (!text || UNFILLED.test(text)) return undefined
  const once = text.includes('&') ? decodeHTMLStrict(text) : text
  // A template that prefixes the origin to an address that had one.
  const single = once.replace(/^https?:\/\/[^/?#]*?(?=https?:\/\/)/i, '')
  const base = page?.base ?? url
  const resolved = webUrl(withScheme(single, base), base)
  return resolved && publicHref(resolved)
}

/** Whether a public page names the machine that it was built on, or the one behind its proxy. */
export const isLeakedLocalUrl = (address: URL, { url }: Evidence): boolean =>
  isWebUrl(address) && isLocalHost(address) && isWebUrl(url) && !isLocalHost(url)

/** Such a machine serves the same paths as the site does. */
export function replaceLocalOrigin<T extends { url: string }>(value: T, evidence: Evidence): T {
  const address = webUrl(value.url)
  if (!address || !isLeakedLocalUrl(address, evidence)) return value
  return { ...value, url: evidence.url.origin + address.pathname + address.search }
}

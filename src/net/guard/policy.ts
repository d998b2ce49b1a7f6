import { DescryError } from '../../model/errors.ts'
import { parseUrl, publicHref } from '../../text/links/parse.ts'

/** Normalizes a URL, so that case, percent-escapes, a trailing dot or another scheme cannot evade a blocked prefix. */
function normalizeUrl(url: URL): string {
  const host = url.hostname.replace(/\.$/, '') + (url.port && `:${url.port}`)
  const rest = (url.pathname.replace(/\/{2,}/g, '/') + url.search).replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  )
  return (host + rest).toLowerCase()
}

function beginsWith(url: URL, prefix: string): boolean {
  const parsed = parseUrl(/^[a-z]+:\/\//i.test(prefix) ? prefix : `https://${prefix}`)
  if (parsed && normalizeUrl(url).startsWith(normalizeUrl(parsed))) return true
  // A prefix may also stop inside the host, as `https://ads.` does.
  return publicHref(url).toLowerCase().startsWith(prefix.toLowerCase())
}

export function checkUrlPolicy(url: URL, blockUrls: readonly string[]): void {
  const prefix = blockUrls.find((each) => beginsWith(url, each))
  if (prefix === undefined) return
  throw new DescryError(
    'blocked_by_policy',
    `${publicHref(url)} is blocked. To allow it, remove "${prefix}" from blockUrls.`,
  )
}

export function checkTitlePolicy(titles: readonly string[], blockTitles: readonly string[]): void {
  const fold = (text: string): string => text.normalize('NFKC').toLowerCase()
  const word = blockTitles.find((each) => titles.some((title) => fold(title).includes(fold(each))))
  if (word === undefined) return
  throw new DescryError(
    'blocked_by_policy',
    `The page's title is blocked. To allow it, remove "${word}" from blockTitles.`,
  )
}

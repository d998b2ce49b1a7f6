import { webUrl } from '../../../text/links/parse.ts'
import type { Page } from '../page.ts'

/** A longer delay means that the page is meant to be read. */
const MAX_DELAY_SECONDS = 5
const REFRESH = /^\s*(\d+(?!\d)|(?=\.))[\d.]*(?:\s*[;,]\s*|\s+)(?:url\s*=\s*)?(?:'([^']*)|"([^"]*)|(.*))/i

/** Returns the target of a refresh with a short delay, unless it is the page's own URL. */
function parseRefresh(content: string, page: Page): URL | undefined {
  const [, seconds, singleQuoted, doubleQuoted, bare] = REFRESH.exec(content) ?? []
  const written = Number(seconds) <= MAX_DELAY_SECONDS && (singleQuoted ?? doubleQuoted ?? bare)
  const target = written ? webUrl(written, page.base) : undefined
  return target?.href.split('#')[0] === page.url.href.split('#')[0] ? undefined : target
}

/** Returns the target of a `Refresh` header or a `<meta http-equiv=refresh>` with a short delay. */
export function findRefreshTarget(page: Page, header?: string | null): URL | undefined {
  if (header) return parseRefresh(header, page)
  for (const { key, content, inNoscript } of page.found.metas) {
    const target = key === 'refresh' && parseRefresh(content, page)
    if (!target) continue
    // A refresh in <noscript> usually leads to "please turn on JavaScript", so it is ignored. The exception is a link
    // shortener, whose empty page redirects to another origin.
    const isShortener =
      target.origin !== page.url.origin && page.found.textLength < 200 && page.meta('og:title').length === 0
    if (!inNoscript || isShortener) return target
  }
  return undefined
}

import { webUrl } from '../../../text/links/parse.ts'
import type { Page } from '../page.ts'

/** A longer wait means that the page is there to be read. */
const MAX_DELAY_SECONDS = 5
const REFRESH = /^\s*(\d+(?!\d)|(?=\.))[\d.]*(?:\s*[;,]\s*|\s+)(?:url\s*=\s*)?(?:'([^']*)|"([^"]*)|(.*))/i

/** The address in a prompt refresh, unless it is the page's own. */
function parseRefresh(content: string, page: Page): URL | undefined {
  const [, seconds, singleQuoted, doubleQuoted, bare] = REFRESH.exec(content) ?? []
  const written = Number(seconds) <= MAX_DELAY_SECONDS && (singleQuoted ?? doubleQuoted ?? bare)
  const target = written ? webUrl(written, page.base) : undefined
  return target?.href.split('#')[0] === page.url.href.split('#')[0] ? undefined : target
}

/** Where a prompt `Refresh` header or `<meta http-equiv=refresh>` sends the reader. */
export function findRefreshTarget(page: Page, header?: string | null): URL | undefined {
  if (header) return parseRefresh(header, page)
  for (const { key, content, inNoscript } of page.found.metas) {
    const target = key === 'refresh' && parseRefresh(content, page)
    if (!target) continue
    // In <noscript> it mostly leads to "please turn on JavaScript". A link shortener's leads away from an empty page.
    const isShortener =
      target.origin !== page.url.origin && page.found.textLength < 200 && page.meta('og:title').length === 0
    if (!inNoscript || isShortener) return target
  }
  return undefined
}

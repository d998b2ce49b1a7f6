import type { Page } from '../../readers/html/page.ts'
import { pattern } from '../../text/patterns.ts'

/** Keys such as `publishedAt` and `pub_date`. The first letter is left out, because its case varies. */
const KEY = /ublish(?:ed|ing)?_?(?:[aA]t|[dD]ate|[tT]ime|[oO]n)|ublication_?[dD]ate|ub_?[dD]ate|ate_?[pP]ublished/
/** Such a key with its date. The quotes may be escaped, because JSON is often embedded in a string. */
const PUBLISHED = pattern('g')`${KEY}\\?["']?: ?\\?["'](\d{4}-\d\d-\d\d[^"'\\]{0,30})`
const MAX_BYTES = 512 * 1024
const MAX_MENTIONS = 6

/**
 * Finds the publication date in a framework's state or in analytics data. It returns nothing if the scripts name
 * different days, or repeat one too often, because they then describe a list of pages.
 */
export function dateInScripts(page: Page): string | undefined {
  const dates: string[] = []
  let left = MAX_BYTES
  for (const script of page.found.scripts) {
    left -= script.length
    if (left < 0) break
    const code = script.length > 24 ? script.ascii : ''
    // `matchAll` copies the pattern on each call. Most scripts have no match, so `search` rules them out first.
    for (const [, date = ''] of code.search(PUBLISHED) < 0 ? [] : code.matchAll(PUBLISHED)) {
      if (dates.push(date) > MAX_MENTIONS || date.slice(0, 10) !== dates[0]?.slice(0, 10)) return undefined
    }
  }
  return dates[0]
}

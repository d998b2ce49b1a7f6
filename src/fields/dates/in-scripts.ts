import type { Page } from '../../readers/html/page.ts'
import { pattern } from '../../text/patterns.ts'

/** `publishedAt`, `pub_date` and the like, less the first letter, whose case varies. */
const KEY = /ublish(?:ed|ing)?_?(?:[aA]t|[dD]ate|[tT]ime|[oO]n)|ublication_?[dD]ate|ub_?[dD]ate|ate_?[pP]ublished/
/** Its quotes are escaped inside a string of JSON. */
const PUBLISHED = pattern('g')`${KEY}\\?["']?: ?\\?["'](\d{4}-\d\d-\d\d[^"'\\]{0,30})`
const MAX_BYTES = 512 * 1024
const MAX_MENTIONS = 6

/** The day of publication in a framework's data or in labels for analytics. Several days are those of a list. */
export function dateInScripts(page: Page): string | undefined {
  const dates: string[] = []
  let left = MAX_BYTES
  for (const script of page.found.scripts) {
    left -= script.length
    if (left < 0) break
    const code = script.length > 24 ? script.ascii : ''
    for (const [, date = ''] of code.search(PUBLISHED) < 0 ? [] : code.matchAll(PUBLISHED)) {
      if (dates.push(date) > MAX_MENTIONS || date.slice(0, 10) !== dates[0]?.slice(0, 10)) return undefined
    }
  }
  return dates[0]
}

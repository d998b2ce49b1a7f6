// Removes the headline from a description that repeats it, because a card already shows the headline.

import { isSiteName } from '../../readers/html/layout/site.ts'
import { type Page, perMetadata } from '../../readers/html/page.ts'
import { cleanText } from '../../text/clean.ts'
import { splitTitle } from '../../text/titles/parts.ts'

const MIN_REMAINDER = 30
/** What may precede the headline: nothing, or up to two labels such as the site and the section. */
const LABELS_BEFORE = /^(?:.{2,30} [-–—|] ){0,2}$/
const DASH_AFTER = /^ [-–—|]+ ?(?=\p{L})|^ [-–—|] /u
const SENTENCE_AFTER = /^[:.] |^ (?=['"„“«]?\p{Lu})/u

/** A headline of four words or fewer may be a name, which the sentence after it needs as its subject. */
const isLong = (headline: string): boolean => headline.split(' ').length > 4

/** The title as declared and, if it is long enough, also without the site name at its end. */
const headlinesOf = perMetadata((page): string[] => {
  const whole = cleanText((page.meta('og:title')[0] ?? page.found.titles[0] ?? '').slice(0, 500))
  const [before, last] = splitTitle(whole).slice(-2)
  const bare = before && last && isSiteName(last.text, page) ? whole.slice(0, before.end) : ''
  return isLong(bare) ? [whole, bare] : [whole]
})

function afterHeadline(text: string, headline: string): string | undefined {
  const start = text.indexOf(headline)
  if (start < 0 || !LABELS_BEFORE.test(text.slice(0, start))) return undefined
  const rest = text.slice(start + headline.length)
  const gap = DASH_AFTER.exec(rest) ?? (isLong(headline) ? SENTENCE_AFTER.exec(rest) : undefined)
  return gap ? rest.slice(gap[0].length) : undefined
}

/** Removes the title from "Title - description" and from "Description - Title". */
export function withoutTitle(text: string, page: Page | undefined): string {
  for (const headline of page ? headlinesOf(page) : []) {
    if (!headline) continue
    const before = text.endsWith(headline) ? /^(.+) [-–—|] $/.exec(text.slice(0, -headline.length))?.[1] : undefined
    const rest = afterHeadline(text, headline) ?? before
    if (rest && rest.length >= MIN_REMAINDER) return rest
  }
  return text
}

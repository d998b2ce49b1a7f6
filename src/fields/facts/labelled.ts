import type { Fact, FactName } from '../../model/facts.ts'
import type { Page } from '../../readers/html/page.ts'
import { anyPhrase } from '../../text/languages/phrases.ts'
import { parseCount } from '../../text/numbers.ts'
import { pattern } from '../../text/patterns.ts'

const SAYS_AUTHOR = pattern('i')`^${anyPhrase('authorFactLabels')}`
const SAYS_READING_TIME = pattern('i')`${anyPhrase('readingTimeLabels')}`
/** They repeat a field, or mean nothing to a reader. */
const NO_FACT = /^(?:price|availability|posted at|account did)$/i
const COUNTS: readonly FactName[] = ['likes', 'replies', 'reposts', 'comments', 'views', 'followers', 'posts', 'stars']

/** Slack's convention, which WordPress, Discourse and Ghost fill in: `twitter:label1` with `twitter:data1`. */
function pairsOn(page: Page): { label: string; data: string }[] {
  return [1, 2, 3, 4].flatMap((number) => {
    const [label] = page.meta(`twitter:label${number}`)
    const data = label && (page.meta(`twitter:data${number}`)[0] ?? page.meta(`twitter:value${number}`)[0])
    return label && data ? { label: label.slice(0, 200).replace(/ ?:$/, ''), data } : []
  })
}

export const labelledAuthors = (page: Page): string[][] =>
  pairsOn(page).flatMap(({ label, data }) => (SAYS_AUTHOR.test(label) ? [[data]] : []))

export const labelledFacts = (page: Page): Fact[] =>
  pairsOn(page).flatMap(({ label, data }): Fact | [] => {
    if (SAYS_AUTHOR.test(label) || NO_FACT.test(label)) return []
    const counted = COUNTS.find((name) => name === label.toLowerCase())
    const count = counted && parseCount(data)
    if (counted && count !== undefined) return { name: counted, label, value: count }
    return { name: SAYS_READING_TIME.test(label) ? 'readingTime' : 'other', label, value: data }
  })

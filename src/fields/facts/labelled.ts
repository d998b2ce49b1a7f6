import type { Fact, FactName } from '../../model/facts.ts'
import type { Page } from '../../readers/html/page.ts'
import { anyPhrase } from '../../text/languages/phrases.ts'
import { parseCount } from '../../text/numbers.ts'
import { pattern } from '../../text/patterns.ts'

const AUTHOR_LABEL = pattern('i')`^${anyPhrase('authorFactLabels')}`
const READING_TIME_LABEL = pattern('i')`${anyPhrase('readingTimeLabels')}`
/** Labels whose value repeats another field, or means nothing to a reader. */
const IGNORED_LABEL = /^(?:price|availability|posted at|account did)$/i
const COUNTS: readonly FactName[] = ['likes', 'replies', 'reposts', 'comments', 'views', 'followers', 'posts', 'stars']

/**
 * Reads pairs such as `twitter:label1` and `twitter:data1`. Slack shows them in its previews, and WordPress, Discourse
 * and Ghost write them.
 */
function labelledPairs(page: Page): { label: string; data: string }[] {
  return [1, 2, 3, 4].flatMap((number) => {
    const [label] = page.meta(`twitter:label${number}`)
    const data = label && (page.meta(`twitter:data${number}`)[0] ?? page.meta(`twitter:value${number}`)[0])
    return label && data ? { label: label.slice(0, 200).replace(/ ?:$/, ''), data } : []
  })
}

export const labelledAuthors = (page: Page): string[][] =>
  labelledPairs(page).flatMap(({ label, data }) => (AUTHOR_LABEL.test(label) ? [[data]] : []))

export const labelledFacts = (page: Page): Fact[] =>
  labelledPairs(page).flatMap(({ label, data }): Fact | [] => {
    if (AUTHOR_LABEL.test(label) || IGNORED_LABEL.test(label)) return []
    const counted = COUNTS.find((name) => name === label.toLowerCase())
    const count = counted && parseCount(data)
    if (counted && count !== undefined) return { name: counted, label, value: count }
    return { name: READING_TIME_LABEL.test(label) ? 'readingTime' : 'other', label, value: data }
  })

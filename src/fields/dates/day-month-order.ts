// Decides whether 03/04 is in March or in April, from the page's other dates or else from its language.

import { jsonLdThings } from '../../readers/html/metadata/schema.ts'
import { type Page, perPage } from '../../readers/html/page.ts'
import { type DayOrderResolver, type FoundDate, findDates, parseDate } from '../../text/dates/find.ts'
import { languageTag } from '../lang.ts'
import { dayInUrl, monthInUrl } from './in-url.ts'

/**
 * A country-code domain that suggests day-first dates. It excludes countries that write the month before the day, and
 * domains such as `.io` that are sold to anyone.
 */
const COUNTRY = /\.(?!us|ca|ph|jp|cn|kr|tw|io|co|tv|me|ai|fm|cc|ly|to|gg|sh|so)([a-z]{2})$/
const NUMERIC = /(?<![\d.:/-])(\d\d?)([-/.])(\d\d?)\2(?:(?:19|20)\d\d|(?<=\/)\d\d)(?![\d/]|\.\d)/g
/** A date such as `03-04-2026` in a path is ambiguous itself, so it is no evidence for the order. */
const DAY_FIRST_IN_PATH = /\d\d[-_.]\d\d[-_.]20/
const MAX_LINES = 300

/**
 * Returns the language to read the page's dates in. Templates declare `en` or `en-US` on any page, so any other
 * declared language is preferred, and then the country of the host.
 */
export const dateLanguage = perPage((page: Page): string | undefined => {
  const tags = [page.found.lang, page.meta('content-language')[0], page.meta('og:locale')[0]].flatMap(
    (each) => (each && languageTag(each)) || [],
  )
  const specific = tags.find((tag) => tag !== 'en' && tag !== 'en-US')
  const country = COUNTRY.exec(page.base.hostname)?.[1]
  return specific ?? (country ? `en-${country.toUpperCase()}` : 'en')
})

const linesWithDigits = (page: Page): string[] =>
  page.found.lines
    .filter((line) => line.length < 200 && line.mayHaveDate)
    .slice(0, MAX_LINES)
    .map(({ spacedText }) => spacedText)

/** The days that the page's metadata and URL state unambiguously. The URL may add a month without a day. */
const unambiguousDates = perPage((page): Set<string | undefined> => {
  const written = [
    ...page.found.metas.map(({ content }) => content),
    ...jsonLdThings(page).flatMap((thing) => [thing.text('datePublished'), thing.text('dateModified')]),
    ...page.found.regions.map(({ datetime }) => datetime?.value),
  ]
  const inUrl = DAY_FIRST_IN_PATH.test(page.url.pathname) ? undefined : dayInUrl(page.url, undefined)
  return new Set([inUrl ?? monthInUrl(page.url), ...written.map((text) => /^\d{4}-\d\d-\d\d/.exec(text ?? '')?.[0])])
})

/** For each separator, the number of the page's dates that must be month-first, minus those that must be day-first. */
const monthFirstVotes = perPage((page): Map<string, number> => {
  const bySeparator = new Map<string, number>()
  for (const [, first, separator = '', second] of linesWithDigits(page).join('\n').matchAll(NUMERIC)) {
    const [low, high] = [Number(first), Number(second)].sort((a, b) => a - b) as [number, number]
    if (low < 1 || low > 12 || high <= 12 || high > 31) continue
    bySeparator.set(separator, (bySeparator.get(separator) ?? 0) + (low === Number(first) ? 1 : -1))
  }
  return bySeparator
})

const createOrderResolver =
  (page: Page): DayOrderResolver =>
  (dayFirst, monthFirst, separator) => {
    const vote = monthFirstVotes(page).get(separator)
    if (vote) return vote > 0 ? monthFirst : dayFirst
    const certain = unambiguousDates(page)
    const named = [dayFirst, monthFirst].filter((day) => certain.has(day) || certain.has(day.slice(0, 7)))
    return named.length === 1 ? named[0] : undefined
  }

/** Like `findDates`, but uses the rest of the page to resolve the order of day and month. */
export const findPageDates = (text: string, page: Page): FoundDate[] =>
  findDates(text, dateLanguage(page), createOrderResolver(page))

/** Like `parseDate`, but uses the rest of the page to resolve the order of day and month. */
export const parsePageDate = (text: string, page: Page): string | undefined =>
  parseDate(text, dateLanguage(page), createOrderResolver(page))

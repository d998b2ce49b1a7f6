// Whether 03/04 is in March or in April: the page's other dates say, or else its language.

import { jsonLdThings } from '../../readers/html/metadata/schema.ts'
import { type Page, perPage } from '../../readers/html/page.ts'
import { type DayOrderResolver, type FoundDate, findDates, parseDate } from '../../text/dates/find.ts'
import { languageTag } from '../lang.ts'
import { dayInUrl, monthInUrl } from './in-url.ts'

/** Countries that put the month first, and endings that are sold to anyone. */
const COUNTRY = /\.(?!us|ca|ph|jp|cn|kr|tw|io|co|tv|me|ai|fm|cc|ly|to|gg|sh|so)([a-z]{2})$/
const NUMERIC = /(?<![\d.:/-])(\d\d?)([-/.])(\d\d?)\2(?:(?:19|20)\d\d|(?<=\/)\d\d)(?![\d/]|\.\d)/g
/** It is as doubtful as any other. */
const DAY_FIRST_IN_PATH = /\d\d[-_.]\d\d[-_.]20/
const MAX_LINES = 300

/** The page's language. Templates say `en` or `en-US` of any page, so another tag or the host's country goes first. */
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

/** The days, and perhaps a month, that the page names in ways that leave no doubt. */
const unambiguousDates = perPage((page): Set<string | undefined> => {
  const written = [
    ...page.found.metas.map(({ content }) => content),
    ...jsonLdThings(page).flatMap((thing) => [thing.text('datePublished'), thing.text('dateModified')]),
    ...page.found.regions.map(({ datetime }) => datetime?.value),
  ]
  const inUrl = DAY_FIRST_IN_PATH.test(page.url.pathname) ? undefined : dayInUrl(page.url, undefined)
  return new Set([inUrl ?? monthInUrl(page.url), ...written.map((text) => /^\d{4}-\d\d-\d\d/.exec(text ?? '')?.[0])])
})

/** For each separator, how many more of the page's dates must have the month first than the day. */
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

export const findPageDates = (text: string, page: Page): FoundDate[] =>
  findDates(text, dateLanguage(page), createOrderResolver(page))

export const parsePageDate = (text: string, page: Page): string | undefined =>
  parseDate(text, dateLanguage(page), createOrderResolver(page))

import type { Region, TextLine, TextRange } from '../../readers/html/collect/outline.ts'
import { Role } from '../../readers/html/collect/roles.ts'
import { isInBoilerplate } from '../../readers/html/layout/boilerplate.ts'
import { mainHeading } from '../../readers/html/layout/main-heading.ts'
import {
  belongsToPage,
  closingLines,
  distanceFromHeading,
  labelAbove,
  linesBelowHeading,
  linesNearHeading,
  textBefore,
} from '../../readers/html/layout/proximity.ts'
import { isHomePage } from '../../readers/html/layout/site.ts'
import { type Page, perPage } from '../../readers/html/page.ts'
import { anyPhrase } from '../../text/languages/phrases.ts'
import { pattern } from '../../text/patterns.ts'
import { findPageDates, parsePageDate } from './day-month-order.ts'

export interface VisibleDate {
  iso: string
  /**
   * What the date's label or class name says that it is.
   *
   * - `updated-class`: only a class name such as `updated` marks it. `visibleDates` resolves this to another meaning.
   * - `as-of`: the date of the text's current version, as in the German "Stand: 14.03.2026".
   * - `unlabelled`: nothing says what it is.
   * - `other`: it is not the page's date, but for example a deadline or the day that a member joined.
   */
  meaning: 'published' | 'modified' | 'updated-class' | 'as-of' | 'unlabelled' | 'other'
  /** The distance from the headline, in bytes of text. */
  distance: number
}

const MODIFIED = pattern('gi')`${anyPhrase('modifiedLabels')}`
const PUBLISHED = pattern('gi')`${anyPhrase('publishedLabels')}`
const AS_OF = pattern('i')`${anyPhrase('asOfLabels')}\W*(?:\w{2,9},? )?$`
const OTHER = pattern('i')`${anyPhrase('otherDateLabels')}\W*(?:\w{2,9},? )?$`
/** An unlabelled date before this year is part of the page's subject, not its publication date. */
const FIRST_WEB_YEAR = '1994'
const BEFORE_DATELINE = pattern('u')`^(?:\(?\p{Lu}[^!?]{1,45}(?:[,(–—-]|${anyPhrase('beforeDateline')}) ?|\(?)$`
const AFTER_DATELINE = /^\)?(?:\s?[–—|/(]|\s-|[.:] \p{Lu})/u
const POSTSCRIPT = pattern()`^${anyPhrase('postscripts')}`
const PUBLISHED_OR_MODIFIED = Role.published | Role.modified
const MAX_LABEL_BYTES = 30
const MAX_MARKED = 30
const MAX_MARKED_BYTES = 200

function meaningOf(before: string, roles: number): VisibleDate['meaning'] {
  if (OTHER.test(before.slice(-45))) return 'other'
  if (AS_OF.test(before.slice(-45))) return 'as-of'
  const lastIndexOf = (label: RegExp): number => [...before.slice(-45).matchAll(label)].at(-1)?.index ?? -1
  const [modified, published] = [lastIndexOf(MODIFIED), lastIndexOf(PUBLISHED)]
  if (modified !== published) return modified > published ? 'modified' : 'published'
  if (roles & Role.published) return 'published'
  return roles & Role.modified ? 'updated-class' : 'unlabelled'
}

/**
 * Whether a date is in the site's header, which often shows today's date. Such a date is above the headline, and either
 * inside a header or before a menu.
 */
function isInMasthead(range: TextRange, region: Region, page: Page): boolean {
  const heading = mainHeading(page)
  if ((heading && range.offset > heading.offset) || region.closest(Role.article | Role.main)) return false
  // This far down the page, the site's menu has passed, so a date right above the headline belongs to the article.
  if (heading && range.offset > 200 && heading.offset - range.offset - range.length < 60) return false
  const header = region.closest(Role.header)
  if (header && !header.contains(heading)) return true
  const end = heading?.offset ?? 0
  return page.found.regions.some(
    ({ roles, offset, length }) => roles & Role.navigation && length > 0 && offset > range.offset && offset < end,
  )
}

/** Pads `2.11.26` to `02.11.26`. `findDates` would skip it as a version number, but the markup says it is a date. */
const padShortDate = (text: string): string =>
  text.replace(/(?<![\d.])\d(?=\.\d\d?\.\d\d\b)|(?<=\b\d\d?\.)\d(?=\.\d\d\b)/g, '0$&')

function datesInText(range: TextRange, roles: number, label: string, page: Page): VisibleDate[] {
  const text = roles & Role.date ? padShortDate(range.spacedText) : range.spacedText
  const distance = distanceFromHeading(range, page)
  return findPageDates(text, page).map(({ iso, start }, index, all) => {
    const before = index === 0 ? label + text.slice(0, start) : text.slice(all[index - 1]?.end, start)
    const meaning = meaningOf(before, roles)
    return { iso, meaning: meaning === 'unlabelled' && iso < FIRST_WEB_YEAR ? 'other' : meaning, distance }
  })
}

/** Returns the dates in regions whose markup suggests a date, a byline or an article's details. */
function markedDates(page: Page): VisibleDate[] {
  const { regions } = page.found
  const isMarked = ({ roles, length }: Region): boolean =>
    (roles & (Role.date | Role.details | Role.author)) !== 0 && length <= MAX_MARKED_BYTES
  const marked = regions
    .filter((region) => isMarked(region) && (region.datetime || region.mayHaveDate))
    .slice(0, MAX_MARKED * 5)
    .filter(
      (region) =>
        belongsToPage(region, region, page) &&
        !isInMasthead(region, region, page) &&
        !isInBoilerplate(region, page, Role.event),
    )
    .slice(0, MAX_MARKED)
  const found: { region: Region; dates: VisibleDate[] }[] = []
  for (const region of marked.reverse()) {
    if (found.some((inner) => region.contains(inner.region) && inner.region.datetime)) continue
    const roles =
      region.roles | (region.roles & PUBLISHED_OR_MODIFIED ? 0 : (region.parent?.roles ?? 0) & PUBLISHED_OR_MODIFIED)
    const label = textBefore(region, page)
    const stated = region.datetime && parsePageDate(region.datetime.value, page)
    const dates =
      stated && stated.length >= 10
        ? [
            {
              iso: stated,
              meaning: meaningOf(label + region.text.replace(/\d.*/, ''), roles),
              distance: distanceFromHeading(region, page),
            },
          ]
        : datesInText(region, roles, label, page)
    const isRepeat = ({ iso }: VisibleDate): boolean =>
      found.some(
        (inner) => region.contains(inner.region) && inner.dates.some((date) => date.iso.startsWith(iso.slice(0, 10))),
      )
    if (dates.length > 0) found.unshift({ region, dates: dates.filter((date) => !isRepeat(date)) })
  }
  return found.flatMap(({ dates }) => dates)
}

/**
 * Returns the dates in a line of plain text. An unlabelled date counts only near the headline and outside a sentence.
 */
function datesInLine(line: TextLine, page: Page): VisibleDate[] {
  const mark = line.region.closest(Role.date)
  // `markedDates` reads marked dates. If the markup covers only the label, the date beside it is read here.
  const isMarked = mark && (mark.datetime || mark.length > MAX_LABEL_BYTES || mark.mayHaveDate)
  if (isMarked || line.length < 6 || !line.mayHaveDate) return []
  const dates = datesInText(line, 0, labelAbove(line, page), page)
  if (dates.length === 0 || !belongsToPage(line, line.region, page) || isInMasthead(line, line.region, page)) return []
  const words = line.text.split(' ').length
  const isSentence = words > 14 || (words > 6 && /[.!?]$/.test(line.text))
  const isDateline = !isSentence && linesNearHeading(page).includes(line)
  return dates.filter(({ meaning }) => isDateline || meaning !== 'unlabelled')
}

/** Returns the date that opens a press release or a wire story: "Bergen, 14 March 2026 – The harbour …". */
function datelineOfStory(page: Page): VisibleDate[] {
  const start = mainHeading(page)?.offset ?? 0
  const openings = page.found.lines
    .filter(({ offset, length }) => offset > start && offset < start + 1500 && length >= 120)
    .slice(0, 3)
  return openings.flatMap((line): VisibleDate[] => {
    const text = line.text.slice(0, 100)
    const [date] = findPageDates(text, page)
    const isDateline =
      date &&
      BEFORE_DATELINE.test(text.slice(0, date.start)) &&
      (AFTER_DATELINE.test(text.slice(date.end)) || (date.start === 0 && /^ \p{Lu}/u.test(text.slice(date.end))))
    return isDateline && date.iso >= FIRST_WEB_YEAR && belongsToPage(line, line.region, page)
      ? [{ iso: date.iso, meaning: 'unlabelled', distance: distanceFromHeading(line, page) }]
      : []
  })
}

/** Returns the date in the "This entry was posted on …" sentence with which older blogs end a post. */
function dateInPostscript(page: Page): VisibleDate[] {
  const line = closingLines(page).find(({ length, text }) => length < 600 && POSTSCRIPT.test(text))
  return line ? datesInText(line, Role.published, '', page).slice(0, 1) : []
}

/** Returns unlabelled dates right after the main text, either alone or beside a name or a place. */
export const closingDates = (page: Page): string[] =>
  (isHomePage(page.url) ? [] : closingLines(page))
    .filter(({ length, mayHaveDate }) => length < 45 && mayHaveDate)
    .flatMap((line) => datesInText(line, 0, labelAbove(line, page), page))
    .flatMap(({ iso, meaning }) => (meaning === 'unlabelled' ? iso : []))

/** Adds the time to a date if a nearby mention of the same day has one, as a `<time>` tag in the same line does. */
function withNearbyTime(date: VisibleDate, index: number, all: readonly VisibleDate[]): VisibleDate {
  const withTime = all
    .slice(index, index + 5)
    .find(({ iso, meaning }) => meaning === date.meaning && iso.startsWith(`${date.iso}T`))
  return withTime && withTime.distance - date.distance < MAX_MARKED_BYTES ? { ...date, iso: withTime.iso } : date
}

/** Returns the dates that the page shows as its own, nearest to the headline first. */
export const visibleDates = perPage((page): VisibleDate[] => {
  if (isHomePage(page.url)) return []
  const lines = new Set([...linesNearHeading(page), ...linesBelowHeading(page)])
  const dates = [
    ...markedDates(page),
    ...datelineOfStory(page),
    ...dateInPostscript(page),
    ...[...lines].flatMap((line) => datesInLine(line, page)),
  ]
    .sort((a, b) => a.distance - b.distance)
    .map(withNearbyTime)
  // The hAtom microformat requires the class `updated` on every entry, even one that was never changed. So the class
  // means "modified" only if the page has another date too.
  const hasOther = dates.some(({ meaning }) => meaning === 'published' || meaning === 'unlabelled')
  return dates.map((date) =>
    date.meaning === 'updated-class' ? { ...date, meaning: hasOther ? 'modified' : 'unlabelled' } : date,
  )
})

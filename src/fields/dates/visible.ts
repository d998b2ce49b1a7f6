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
  /** `other` is the day that someone joined, or that something ends. `as-of` is that of the text as it now stands. */
  meaning: 'published' | 'modified' | 'updated-class' | 'as-of' | 'unsaid' | 'other'
  /** Bytes of text from the headline. */
  distance: number
}

const MODIFIED = pattern('gi')`${anyPhrase('modifiedLabels')}`
const PUBLISHED = pattern('gi')`${anyPhrase('publishedLabels')}`
const AS_OF = pattern('i')`${anyPhrase('asOfLabels')}\W*(?:\w{2,9},? )?$`
const OTHER = pattern('i')`${anyPhrase('otherDateLabels')}\W*(?:\w{2,9},? )?$`
/** An older date with no word to explain it is what the page is about. */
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
  const lastIndexOf = (pattern: RegExp): number => [...before.slice(-45).matchAll(pattern)].at(-1)?.index ?? -1
  const [modified, published] = [lastIndexOf(MODIFIED), lastIndexOf(PUBLISHED)]
  if (modified !== published) return modified > published ? 'modified' : 'published'
  if (roles & Role.published) return 'published'
  return roles & Role.modified ? 'updated-class' : 'unsaid'
}

/** The site's header often shows today's date. It stands above the headline, in a header or before a menu. */
function isInMasthead(range: TextRange, region: Region, page: Page): boolean {
  const heading = mainHeading(page)
  if ((heading && range.offset > heading.offset) || region.closest(Role.article | Role.main)) return false
  // With the site's menu already passed, what stands right above the headline belongs to it.
  if (heading && range.offset > 200 && heading.offset - range.offset - range.length < 60) return false
  const header = region.closest(Role.header)
  if (header && !header.contains(heading)) return true
  const end = heading?.offset ?? 0
  return page.found.regions.some(
    ({ roles, offset, length }) => roles & Role.navigation && length > 0 && offset > range.offset && offset < end,
  )
}

/** Marked as a date, 2.11.26 is no version number. */
const padShortDate = (text: string): string =>
  text.replace(/(?<![\d.])\d(?=\.\d\d?\.\d\d\b)|(?<=\b\d\d?\.)\d(?=\.\d\d\b)/g, '0$&')

function datesInText(range: TextRange, roles: number, label: string, page: Page): VisibleDate[] {
  const text = roles & Role.date ? padShortDate(range.spacedText) : range.spacedText
  const distance = distanceFromHeading(range, page)
  return findPageDates(text, page).map(({ iso, start }, index, all) => {
    const before = index === 0 ? label + text.slice(0, start) : text.slice(all[index - 1]?.end, start)
    const meaning = meaningOf(before, roles)
    return { iso, meaning: meaning === 'unsaid' && iso < FIRST_WEB_YEAR ? 'other' : meaning, distance }
  })
}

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

/** A date with no word before it to say what it is counts only by the headline, and not inside a sentence. */
function datesInLine(line: TextLine, page: Page): VisibleDate[] {
  const mark = line.region.closest(Role.date)
  // A mark on the label alone leaves the date beside it to be read here.
  const isMarked = mark && (mark.datetime || mark.length > MAX_LABEL_BYTES || mark.mayHaveDate)
  if (isMarked || line.length < 6 || !line.mayHaveDate) return []
  const dates = datesInText(line, 0, labelAbove(line, page), page)
  if (dates.length === 0 || !belongsToPage(line, line.region, page) || isInMasthead(line, line.region, page)) return []
  const words = line.text.split(' ').length
  const isSentence = words > 14 || (words > 6 && /[.!?]$/.test(line.text))
  const isDateline = !isSentence && linesNearHeading(page).includes(line)
  return dates.filter(({ meaning }) => isDateline || meaning !== 'unsaid')
}

/** The dateline that opens a press release or a wire story: "Bergen, 14 March 2026 – The harbour …". */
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
      ? [{ iso: date.iso, meaning: 'unsaid', distance: distanceFromHeading(line, page) }]
      : []
  })
}

/** "This entry was posted on …", with which older blogs end a post. */
function dateInPostscript(page: Page): VisibleDate[] {
  const line = closingLines(page).find(({ length, text }) => length < 600 && POSTSCRIPT.test(text))
  return line ? datesInText(line, Role.published, '', page).slice(0, 1) : []
}

/** A date that stands by itself, or with a name or a place, right after the text. */
export const closingDates = (page: Page): string[] =>
  (isHomePage(page.url) ? [] : closingLines(page))
    .filter(({ length, mayHaveDate }) => length < 45 && mayHaveDate)
    .flatMap((line) => datesInText(line, 0, labelAbove(line, page), page))
    .flatMap(({ iso, meaning }) => (meaning === 'unsaid' ? iso : []))

/** A line's words give the day, and the tag inside them the time too. */
function withNearbyTime(date: VisibleDate, index: number, all: readonly VisibleDate[]): VisibleDate {
  const withTime = all
    .slice(index, index + 5)
    .find(({ iso, meaning }) => meaning === date.meaning && iso.startsWith(`${date.iso}T`))
  return withTime && withTime.distance - date.distance < MAX_MARKED_BYTES ? { ...date, iso: withTime.iso } : date
}

/** The dates that a reader sees as the page's own, the nearest to the headline first. */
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
  // In hAtom, the class `updated` marks the one date that every entry must have. It means a change only beside another.
  const hasOther = dates.some(({ meaning }) => meaning === 'published' || meaning === 'unsaid')
  return dates.map((date) =>
    date.meaning === 'updated-class' ? { ...date, meaning: hasOther ? 'modified' : 'unsaid' } : date,
  )
})

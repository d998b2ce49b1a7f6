import { collapseWhitespace } from '../../../text/clean.ts'
import { parseDate } from '../../../text/dates/find.ts'

/** What an export says about a link, as it is written there. */
export interface BookmarkDetails {
  title?: string
  /** The names of the enclosing folders, outermost first and joined by slashes. */
  folder?: string
  tags?: string[]
  /** When the link was saved, in the export's own notation. */
  added?: string
}

export interface ListEntry extends BookmarkDetails {
  link: string
  /** The link is an entry of a sitemap index, so it names another list. */
  isSitemap?: boolean
}

/** These names come from export formats, so they are not translated. Their spaces and punctuation are left out. */
const DETAIL_NAMES: [keyof BookmarkDetails, RegExp][] = [
  ['title', /^(?:(?:given|resolved)?title|name|text)$/],
  ['folder', /^(?:folder|collection)(?:s|name|path)?$/],
  ['tags', /^(?:tags?|tagnames|labels)$/],
  ['added', /^(?:(?:date|time)?(?:added|created|saved)(?:at|on)?|adddate|date|time|timestamp)$/],
]

/** Returns the detail that a column, a JSON key or an attribute with this name holds. */
export function detailNamed(name: string): keyof BookmarkDetails | undefined {
  const key = name.toLowerCase().replace(/[\s_-]/g, '')
  return DETAIL_NAMES.find(([, names]) => names.test(key))?.[0]
}

/** Splits a list of tags. Exports separate them with commas, semicolons or bars, or write them as a JSON array. */
export function splitTags(text: string): string[] {
  const items = /^\[.*\]$/s.test(text) ? parseJsonArray(text) : undefined
  return (items ?? text.split(/[,;|]/)).map(collapseWhitespace).filter(Boolean)
}

function parseJsonArray(text: string): string[] | undefined {
  try {
    return JSON.parse(text).map(String)
  } catch {
    return undefined
  }
}

/** Picks a bookmark's details out of named values. If two names stand for one detail, the first with a value wins. */
export function detailsIn(values: Iterable<[name: string, value: string | undefined]>): BookmarkDetails {
  const details: BookmarkDetails = {}
  for (const [name, written] of values) {
    const value = written?.trim()
    const detail = value && detailNamed(name)
    if (detail === 'tags') details.tags ??= splitTags(value as string)
    else if (detail) details[detail] ??= value
  }
  return details
}

/** Pinboard and Delicious separate tags with spaces. Their entries are the only ones with an `extended` note. */
export const splitSpacedTags = (tags: string[] | undefined): string[] | undefined =>
  tags?.flatMap((tag) => tag.split(' '))

export const joinFolders = (names: (string | undefined)[]): string | undefined =>
  names
    .map((name = '') => collapseWhitespace(name))
    .filter(Boolean)
    .join('/') || undefined

const DAY = 86_400_000
const CHROME_EPOCH = Date.UTC(1601, 0, 1)
const SPREADSHEET_EPOCH = Date.UTC(1899, 11, 30)

/** Each way of counting time gives recent dates a number of digits of its own. */
function millisecondsOf(count: string): number | undefined {
  const digits = count.replace(/\..*/, '').length
  if (digits === 5) return SPREADSHEET_EPOCH + Number(count) * DAY
  if (digits === 9 || digits === 10) return Number(count) * 1000
  if (digits === 12 || digits === 13) return Number(count)
  if (digits === 15 || digits === 16) return Number(count) / 1000
  return digits === 17 ? CHROME_EPOCH + Number(count) / 1000 : undefined
}

/** Converts the date of a bookmark to ISO 8601. A date that is unknown or ambiguous, such as 03/04/2026, is not guessed. */
export function parseBookmarkDate(written: string): string | undefined {
  const milliseconds = /^\d+(?:\.\d+)?$/.test(written) ? millisecondsOf(written) : undefined
  if (milliseconds !== undefined) {
    const iso = new Date(Math.round(milliseconds / 1000) * 1000).toISOString()
    // A spreadsheet's dates have no time zone.
    return /^\d{5}(?!\d)/.test(written) ? iso.replace(/(?:T00:00:00)?\.000Z/, '') : iso.replace('.000', '')
  }
  let isAmbiguous = false
  const date = parseDate(written, undefined, (dayFirst, _, separator) => {
    isAmbiguous = !separator.startsWith('.')
    return dayFirst
  })
  return isAmbiguous ? undefined : date
}

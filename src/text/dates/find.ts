import { anyPhrase } from '../languages/phrases.ts'
import { type Day, fromSolar, isSolarYear, parseSolarMonth, toCommonEraYear } from './calendars.ts'
import { parseMonth } from './months.ts'
import { parseLeadingTime, twoDigits } from './times.ts'

export interface FoundDate {
  iso: string
  /** The position of the date in the text, not including any time after it. */
  start: number
  end: number
}

/**
 * Chooses between the two ISO readings of an ambiguous numeric date. Returning `undefined` lets the language decide.
 */
export type DayOrderResolver = (dayFirst: string, monthFirst: string, separator: string) => string | undefined

interface DateFormat {
  pattern: RegExp
  read(parts: string[], lang: string | undefined, resolveOrder: DayOrderResolver | undefined): Day | undefined
}

const MAX_TEXT = 400
const ISO_DAY = /^(\d{4})-(\d\d)-(\d\d)(?!\d)/
/** A month name. In Levantine Arabic, some month names have two words. */
const WORD = String.raw`(\p{L}[\p{L}\p{M}.]{1,14}(?: ال[ء-ي]{3,4})?)`
const DAY = String.raw`(\d{1,2})(?:${anyPhrase('ordinalEndings')}|°|\.)?`
const YEAR = String.raw`(\d{4}|['’]\d\d)(?!\d)`
/** Like `YEAR`, but also matches the two digits in 14-Mar-26 and 14.Mar.26. */
const SHORT_YEAR = String.raw`(\d{4}|['’]\d\d|(?<=\d[-.]\p{L}{3}[-.])\d\d)(?!\d)`
const SEPARATOR = String.raw`([-/]|\. ?| ?[•·] ?| [|/] )`
const BEFORE_MONTH = `(?: ${anyPhrase('beforeMonth')}?|[-/]|)`
const BEFORE_YEAR = String.raw`(?:[,،]? (?:${anyPhrase('beforeYear')} )?|[-/,]|(?<=\.))`
/** The digits of Arabic, Persian, Devanagari, Bengali, Thai and full-width text. */
const OTHER_DIGITS = /[٠-٩۰-۹०-९০-৯๐-๙０-９]/g
/** The code point of zero in each of those scripts, highest first. */
const ZEROS = [0xff10, 0xe50, 0x9e6, 0x966, 0x6f0, 0x660]

const format = (source: string, read: DateFormat['read']): DateFormat => ({ pattern: new RegExp(source, 'giu'), read })

const FORMATS: DateFormat[] = [
  format(String.raw`(令和|平成)(元|\d{1,2})年(\d{1,2})月(\d{1,2})日`, ([era, y, m, d]) => [
    (era === '令和' ? 2018 : 1988) + (Number(y) || 1),
    Number(m),
    Number(d),
  ]),
  format(String.raw`(?<!\d)(\d{4})${SEPARATOR}(\d{1,2})\2(\d{1,2})(?!\d)`, ([y, , m, d]) => [
    Number(y),
    Number(m),
    Number(d),
  ]),
  format(String.raw`(\d{4}) ?[年년] ?(\d{1,2}) ?[月월] ?(\d{1,2}) ?[日일号]?`, ([y, m, d]) => [
    Number(y),
    Number(m),
    Number(d),
  ]),
  format(String.raw`(?<![\d.:/])(\d{1,2})${SEPARATOR}(\d{1,2})\2(\d{4}|\d\d)(?![\d/]|\.\d)`, readNumericDate),
  format(String.raw`(?<![\d:])${DAY}${BEFORE_MONTH}${WORD}${BEFORE_YEAR}${SHORT_YEAR}`, readNamedMonth),
  format(String.raw`(?<!\p{L})${WORD}[ -]${DAY}(?: ?, ?|[ -])${YEAR}`, ([m = '', d, y], lang) => [
    fullYear(y),
    parseMonth(m, lang),
    Number(d),
  ]),
  format(String.raw`(?<!\d)(\d{4})[.,]?[ /-]${WORD}[ /-](\d{1,2})(?![\d:])`, ([y, m = '', d], lang) => [
    Number(y),
    parseMonth(m, lang),
    Number(d),
  ]),
  format(String.raw`(\d{1,2}) (?:tháng|thg) (\d{1,2}),? (?:năm )?(\d{4})`, ([d, m, y]) => [
    Number(y),
    Number(m),
    Number(d),
  ]),
]

function fullYear(written = ''): number {
  const year = Number(written.replace(/\D/, ''))
  if (written.length === 4) return year
  return year + (year < 70 ? 2000 : 1900)
}

function readNamedMonth([day, month = '', year]: string[], lang: string | undefined): Day | undefined {
  const solarMonth = isSolarYear(Number(year)) && parseSolarMonth(month)
  if (solarMonth) return fromSolar([Number(year), solarMonth, Number(day)])
  return [fullYear(year), parseMonth(month, lang), Number(day)]
}

function readNumericDate(
  [first, separator = '', second, written = '']: string[],
  lang: string | undefined,
  resolveOrder: DayOrderResolver | undefined,
): Day | undefined {
  // 1.2.10 is more often a version number than a date, and 12 | 10 | 24 is more often a row of counts.
  const isUnlikelyDate = /[•·|]| \//.test(separator) || (separator !== '/' && `${first}${second}`.length < 4)
  if (written.length === 2 && isUnlikelyDate) return undefined
  const [a, b, year] = [Number(first), Number(second), fullYear(written)]
  const dayFirst: Day = [year, b, a]
  const monthFirst: Day = [year, a, b]
  if (a > 12 || b > 12 || a === b) return a > 12 ? dayFirst : monthFirst
  const [ifDayFirst, ifMonthFirst] = [isoDay(dayFirst), isoDay(monthFirst)]
  const resolved = ifDayFirst && ifMonthFirst && resolveOrder?.(ifDayFirst, ifMonthFirst, separator)
  if (resolved) return resolved === ifDayFirst ? dayFirst : monthFirst
  return !separator.startsWith('.') && /^(?:en|en-US|en-PH|fil)$/.test(lang ?? 'en') ? monthFirst : dayFirst
}

function isoDay(written: Day, lang?: string): string | undefined {
  const isSolar = isSolarYear(written[0]) && /^fa\b|-IR$/.test(lang ?? '')
  const [counted = 0, month, day = 0] = (isSolar ? fromSolar(written) : written) ?? []
  const year = toCommonEraYear(counted)
  if (!month || month > 12 || year < 1000 || year > 2200 || day < 1) return undefined
  if (new Date(Date.UTC(year, month - 1, day)).getUTCDate() !== day) return undefined
  return `${year}-${twoDigits(month)}-${twoDigits(day)}`
}

function asciiDigits(text: string): string {
  return text.replace(OTHER_DIGITS, (digit) => {
    const code = digit.charCodeAt(0)
    return String(code - (ZEROS.find((zero) => zero <= code) ?? code))
  })
}

/**
 * Finds every complete date in a short text, in order. `resolveOrder`, or else `lang`, decides whether 03/04 is 3 April
 * or 4 March.
 */
export function findDates(written: string, lang?: string, resolveOrder?: DayOrderResolver): FoundDate[] {
  const text = asciiDigits(written.slice(0, MAX_TEXT))
  // Most texts have no date. One quick test rules them out, instead of a search for each of the formats.
  if (!/\d{4}|年|\d[./-]\d\d?[./-]\d\d|['’]\d\d|\d[-.][^\d\s]{3}[-.]\d\d/.test(text)) return []
  const found: FoundDate[] = []
  for (const { pattern, read } of FORMATS) {
    // This uses `exec`, because `matchAll` would copy the pattern on every call.
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const start = match.index
      const end = start + match[0].length
      if (found.some((other) => start < other.end && other.start < end)) continue
      const parts = read(match.slice(1), lang, resolveOrder)
      const day = parts && isoDay(parts, lang)
      if (day) found.push({ iso: day + parseLeadingTime(text.slice(end, end + 48)), start, end })
    }
  }
  return found.sort((a, b) => a.start - b.start)
}

/** Rewrites machine formats so that `findDates` can read them: compact ISO 8601, Exif and the Unix `date` command's. */
function normaliseMachineDate(value: string): string {
  return value
    .replace(/^(\d{4})(\d\d)(\d\d)(?:T?(\d\d):?(\d\d):?(\d\d)?(?=\D|$)|$)/, (_, y, m, d, hour, minute, second) =>
      hour ? `${y}-${m}-${d}T${hour}:${minute}${second ? `:${second}` : ''}` : `${y}-${m}-${d}`,
    )
    .replace(/^(\d{4}):(\d\d):(\d\d)/, '$1-$2-$3')
    .replace(/^\w{3} (\w{3}) +(\d\d?) (\d\d:\d\d:\d\d(?: \S+)?) (\d{4})$/, '$1 $2 $4 $3')
}

/**
 * Converts a value that is meant to be a date to ISO 8601. The result keeps the value's precision, and has a UTC offset
 * only if the value has one. It does not depend on the machine's time zone or locale.
 */
export function parseDate(written: string, lang?: string, resolveOrder?: DayOrderResolver): string | undefined {
  const value = written.trim()
  if (/^(?:9\d{8}|1\d{9}|1\d{12})$/.test(value)) {
    const inSeconds = value.length < 13
    return new Date(Number(value) * (inSeconds ? 1000 : 1)).toISOString().replace('.000', '')
  }
  const [, year, month] = /^(1[5-9]\d\d|20\d\d)(?:[-/](0?[1-9]|1[0-2]))?$/.exec(value) ?? []
  if (year) return month ? `${year}-${twoDigits(month)}` : year
  const [, y, m, d] = ISO_DAY.exec(value) ?? []
  const day = y && isoDay([Number(y), Number(m), Number(d)], lang)
  const whole = day
    ? day + parseLeadingTime(value.slice(10, 58))
    : findDates(normaliseMachineDate(value), lang, resolveOrder)[0]?.iso
  if (whole) return whole
  const [, word, yearAfterWord] = /^(\p{L}{3,12})\.?,? (?:de )?(1[5-9]\d\d|20\d\d)$/u.exec(value) ?? []
  const named = word && parseMonth(word, lang)
  return named ? `${yearAfterWord}-${twoDigits(named)}` : undefined
}

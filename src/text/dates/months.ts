import { LANGUAGES, languageOf } from '../languages/index.ts'

/** Maps each month name, normalised by `keyOf`, to its number. */
type Months = Map<string, number>

const MAX_CACHED_LANGUAGES = 200

const byTag = new Map<string, Months>()
let everyLanguage: Months | undefined

const keyOf = (name: string): string =>
  name
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\u0300-\u036f.]|^d(?:e |[’'])/g, '')

/** Returns the forms of each month's name from `Intl`, for a language whose file does not list them. */
function formsInIntl(tag: string): string[][] {
  // For an unknown language, `Intl` would use the machine's locale, and results would differ between machines.
  if (!/^[a-z]{2,3}$/.test(tag) || !Intl.DateTimeFormat.supportedLocalesOf(tag)[0]) return []
  const formats = (['long', 'short'] as const).flatMap((month) =>
    // Many languages inflect the month's name when a day accompanies it, so both forms are collected.
    (['numeric', undefined] as const).map(
      (day) => new Intl.DateTimeFormat(tag, { month, day, calendar: 'gregory', timeZone: 'UTC' }),
    ),
  )
  return Array.from({ length: 12 }, (_, index) =>
    formats
      .flatMap((format) => format.formatToParts(Date.UTC(2020, index, 15)))
      .flatMap(({ type, value }) => (type === 'month' && !/\d/.test(value) ? value : [])),
  )
}

function monthsIn(tag: string): Months {
  const known = byTag.get(tag)
  if (known) return known
  const forms = languageOf(tag)?.months?.map((month) => month.split(', ')) ?? formsInIntl(tag)
  const names: Months = new Map(forms.flatMap((each, index) => each.map((name) => [keyOf(name), index + 1])))
  // People also abbreviate names to three or four letters, so those are added where they are unambiguous.
  for (const [name, month] of [...names]) {
    const short = name.slice(0, 3)
    const isUnambiguous = [...names].every(([other, itsMonth]) => itsMonth === month || !other.startsWith(short))
    if (isUnambiguous && /^[a-zа-я]+$/.test(name)) names.set(short, month).set(name.slice(0, 4), month)
  }
  if (byTag.size < MAX_CACHED_LANGUAGES) byTag.set(tag, names)
  return names
}

/** Returns the month (1 to 12) that a word names. It tries the page's language, then English, then all the others. */
export function parseMonth(word: string, lang: string | undefined): number | undefined {
  const key = keyOf(word)
  const month = monthsIn(lang?.split('-')[0] ?? 'en').get(key) ?? monthsIn('en').get(key)
  if (month) return month
  everyLanguage ??= new Map(
    LANGUAGES.toReversed().flatMap(({ tags, months }) => (months ? [...monthsIn(tags[0])] : [])),
  )
  return everyLanguage.get(key)
}

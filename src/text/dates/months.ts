import { LANGUAGES, languageOf } from '../languages/index.ts'

/** From each name, as `keyOf` spells it, to its month. */
type Months = Map<string, number>

const MAX_CACHED_LANGUAGES = 200

const byTag = new Map<string, Months>()
let everyLanguage: Months | undefined

const keyOf = (name: string): string =>
  name
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\u0300-\u036f.]|^d(?:e |[’'])/g, '')

/** The forms of each month's name, for a language whose file does not have them. */
function formsInIntl(tag: string): string[][] {
  // An unknown language would fall back on the machine's own, and the result would differ between machines.
  if (!/^[a-z]{2,3}$/.test(tag) || !Intl.DateTimeFormat.supportedLocalesOf(tag)[0]) return []
  const formats = (['long', 'short'] as const).flatMap((month) =>
    // Beside a day, many languages decline the month's name.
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
  // People shorten names further than calendars do.
  for (const [name, month] of [...names]) {
    const short = name.slice(0, 3)
    const isUnambiguous = [...names].every(([other, itsMonth]) => itsMonth === month || !other.startsWith(short))
    if (isUnambiguous && /^[a-zа-я]+$/.test(name)) names.set(short, month).set(name.slice(0, 4), month)
  }
  if (byTag.size < MAX_CACHED_LANGUAGES) byTag.set(tag, names)
  return names
}

/** The month (1 to 12) that a word names: in the page's language, else in English, else in any other. */
export function parseMonth(word: string, lang: string | undefined): number | undefined {
  const key = keyOf(word)
  const month = monthsIn(lang?.split('-')[0] ?? 'en').get(key) ?? monthsIn('en').get(key)
  if (month) return month
  everyLanguage ??= new Map(
    LANGUAGES.toReversed().flatMap(({ tags, months }) => (months ? [...monthsIn(tags[0])] : [])),
  )
  return everyLanguage.get(key)
}

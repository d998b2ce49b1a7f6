const MAJOR_LANGUAGES =
  'de fr es pt it nl pl ru uk cs sk sv da nb fi tr el ro hu bg hr sr sl ca id ms ar he fa hi bn th lt lv et de-AT ar-SY'.split(
    ' ',
  )
const MAX_CACHED_LANGUAGES = 200

const byLanguage = new Map<string, Map<string, number>>()
let everyLanguage: Map<string, number> | undefined

const keyOf = (name: string): string =>
  name
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\u0300-\u036f.]|^d(?:e |[’'])/g, '')

function namesIn(language: string): Map<string, number> {
  const known = byLanguage.get(language)
  if (known) return known
  const names = new Map<string, number>()
  // An unknown language would fall back on the machine's own, and the result would differ between machines.
  const supported = /^[a-z]{2,3}(?:-[A-Z]{2})?$/.test(language) && Intl.DateTimeFormat.supportedLocalesOf(language)[0]
  for (const month of supported ? (['long', 'short'] as const) : []) {
    // Beside a day, many languages decline the month's name.
    for (const day of ['numeric', undefined] as const) {
      const format = new Intl.DateTimeFormat(language, { month, day, calendar: 'gregory', timeZone: 'UTC' })
      for (let index = 0; index < 12; index++) {
        const name = format.formatToParts(Date.UTC(2020, index, 15)).find(({ type }) => type === 'month')?.value
        if (name && !/\d/.test(name)) names.set(keyOf(name), index + 1)
      }
    }
  }
  // People shorten names further than Intl does.
  for (const [name, month] of [...names]) {
    const short = name.slice(0, 3)
    const isUnambiguous = [...names].every(([other, itsMonth]) => itsMonth === month || !other.startsWith(short))
    if (isUnambiguous && /^[a-zа-я]+$/.test(name)) names.set(short, month).set(name.slice(0, 4), month)
  }
  if (byLanguage.size < MAX_CACHED_LANGUAGES) byLanguage.set(language, names)
  return names
}

/** The month (1 to 12) that a word names: in the page's language, else in English, else in any major language. */
export function monthNamed(word: string, lang: string | undefined): number | undefined {
  const key = keyOf(word)
  const month = namesIn(lang?.split('-')[0] ?? 'en').get(key) ?? namesIn('en').get(key)
  if (month) return month
  everyLanguage ??= new Map([['mrz', 3], ...MAJOR_LANGUAGES.toReversed().flatMap((language) => [...namesIn(language)])])
  return everyLanguage.get(key)
}

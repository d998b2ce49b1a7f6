import { persian } from '../languages/persian.ts'

export type Day = [year: number, month: number | undefined, day: number]

/** Thai pages count years from the Buddha. */
export const toCommonEraYear = (year: number): number => (year >= 2500 && year < 2650 ? year - 543 : year)

/** The years of Iran's calendar in which there is a web. */
export const isSolarYear = (year: number): boolean => year >= 1370 && year < 1480

/** Arabic keyboards give other forms of two letters. */
export const parseSolarMonth = (word: string): number | undefined =>
  (persian.solarMonths?.indexOf(word.replaceAll('ي', 'ی').replaceAll('ك', 'ک')) ?? -1) + 1 || undefined

let solarDay: Intl.DateTimeFormat | undefined

/** A day of Iran's calendar as a Gregorian one. Its year begins at the equinox, with six months of 31 days. */
export function fromSolar([year, month, day]: Day): Day | undefined {
  if (!month || month > 12 || day < 1 || day > 31) return undefined
  solarDay ??= new Intl.DateTimeFormat('en-u-ca-persian', { day: 'numeric', timeZone: 'UTC' })
  const daysSinceNewYear = (month - 1) * 30 + Math.min(month - 1, 6) + day - 1
  const inMarch = (dayOfMarch: number): Date => new Date(Date.UTC(year + 621, 2, dayOfMarch))
  const newYear = [19, 20, 21, 22].find((each) => solarDay?.format(inMarch(each)) === '1')
  const date = newYear && inMarch(newYear + daysSinceNewYear)
  return date && solarDay.format(date) === String(day)
    ? [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()]
    : undefined
}

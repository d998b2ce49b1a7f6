import { persian } from '../languages/persian.ts'

export type Day = [year: number, month: number | undefined, day: number]

/** Converts a year of the Buddhist era, which Thai pages use. Other years are returned unchanged. */
export const toCommonEraYear = (year: number): number => (year >= 2500 && year < 2650 ? year - 543 : year)

/** Whether a year is plausible for a web page in Iran's Solar Hijri calendar (1991 to 2100). */
export const isSolarYear = (year: number): boolean => year >= 1370 && year < 1480

/** Returns the Solar Hijri month (1 to 12) with this name. Arabic keyboards produce other forms of two letters. */
export const parseSolarMonth = (word: string): number | undefined =>
  (persian.solarMonths?.indexOf(word.replaceAll('ي', 'ی').replaceAll('ك', 'ک')) ?? -1) + 1 || undefined

let solarDay: Intl.DateTimeFormat | undefined

/**
 * Converts a Solar Hijri date to a Gregorian one. The year starts at the March equinox, and its first six months have
 * 31 days. `Intl` only converts the other way, so it is used to find the new year and to check the result.
 */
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

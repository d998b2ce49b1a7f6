import { findDates } from '../../text/dates/find.ts'

const DAY_IN_PATH =
  /(?<![\da-z])((?:19|20)\d\d)([/_-]?)(0[1-9]|1[0-2]|[1-9](?=\/)|[a-z]{3}(?=\/))\2(\d\d|\d(?=\/))(?![\da-z])/i

const DAY_FIRST = /(?<![\da-z])(\d\d[-_.]\d\d[-_.]20\d\d)(?![\da-z])/i

const MONTH_IN_PATH = /\/((?:199|20\d)\d)\/(0[1-9]|1[0-2])\/\p{L}[^/]*-/u

/** Returns the month in a blog path that has no day, such as `/2026/03/spring-tides`. */
export const monthInUrl = ({ pathname }: URL): string | undefined => MONTH_IN_PATH.exec(pathname)?.slice(1).join('-')

/** Returns the day in a path such as `/2024/03/14/tides` or `/tides-20240314.html`. */
export function dayInUrl({ pathname }: URL, lang: string | undefined): string | undefined {
  const [, year, , month, day] = DAY_IN_PATH.exec(pathname) ?? []
  const written = year ? `${year}-${month}-${day}` : DAY_FIRST.exec(pathname)?.[1]?.replaceAll('_', '-')
  return written && findDates(written, lang)[0]?.iso
}

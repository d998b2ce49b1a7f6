import type { Evidence } from '../../readers/evidence.ts'
import { cleanText } from '../../text/clean.ts'
import { parseDate } from '../../text/dates/find.ts'
import { parsePageDate } from './day-month-order.ts'

const DAY = 86_400_000
/** The dates that a zero or an unset timestamp is formatted as. */
const EPOCHS = /^(?:1970-01-01|1969-12-31|1900-01-01|1899-12-3)/

export function cleanDate(text: string, { page }: Evidence): string | undefined {
  const written = cleanText(text.slice(0, 1000))
  const date = page ? parsePageDate(written, page) : parseDate(written)
  return date && !EPOCHS.test(date) ? date : undefined
}

export function rejectDate(date: string): string | undefined {
  // The limit is a year ahead, because a journal's issue may be dated several months in the future.
  return Date.parse(date.slice(0, 10)) > Date.now() + 366 * DAY ? 'in the future' : undefined
}

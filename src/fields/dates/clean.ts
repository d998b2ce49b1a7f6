import type { Evidence } from '../../readers/evidence.ts'
import { type Page, perPage } from '../../readers/html/page.ts'
import { cleanText } from '../../text/clean.ts'
import { parseDate } from '../../text/dates/find.ts'
import { languageTag } from '../lang.ts'

const DAY = 86_400_000
/** What a zero or an unset value turns into. */
const EPOCHS = /^(?:1970-01-01|1969-12-31|1900-01-01|1899-12-3)/

/** The page's language, with the country of its host where the language names none: it decides what 03/04 means. */
export const dateLanguage = perPage((page: Page): string | undefined => {
  const tags = [page.found.lang, page.meta('content-language')[0], page.meta('og:locale')[0]].flatMap(
    (each) => (each && languageTag(each)) || [],
  )
  const [first = 'en'] = tags
  const regional = tags.find((tag) => tag.startsWith(`${first}-`))
  const country = /\.(?!us|io|co|tv|me|ai|fm|cc|ly|to|gg|sh|so|ca|ph)([a-z]{2})$/.exec(page.base.hostname)?.[1]
  return regional ?? (first === 'en' && country ? `en-${country.toUpperCase()}` : first)
})

export function cleanDate(text: string, { page }: Evidence): string | undefined {
  const date = parseDate(cleanText(text.slice(0, 1000)), page && dateLanguage(page))
  return date && !EPOCHS.test(date) ? date : undefined
}

export function rejectDate(date: string): string | undefined {
  // A journal's issue may be dated some months ahead.
  return Date.parse(date.slice(0, 10)) > Date.now() + 366 * DAY ? 'in the future' : undefined
}

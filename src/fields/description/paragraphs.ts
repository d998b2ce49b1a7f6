import { Role } from '../../readers/html/collect/roles.ts'
import { BOILERPLATE_ROLES, isInBoilerplate } from '../../readers/html/layout/boilerplate.ts'
import { isThread } from '../../readers/html/layout/forum.ts'
import { mainHeading } from '../../readers/html/layout/main-heading.ts'
import type { Page } from '../../readers/html/page.ts'
import { isGreeting } from '../../text/greetings.ts'
import { anyPhrase } from '../../text/languages/phrases.ts'
import { detectNotice } from '../../text/notices.ts'
import { pattern } from '../../text/patterns.ts'
import { endsSentence, FOOTNOTE_MARK } from '../../text/prose.ts'

const MIN_PARAGRAPH_BYTES = 70
const NOT_PROSE = Role.heading | Role.caption | Role.hidden
const BYLINE_ROLES = Role.author | Role.date | Role.details
const BOILERPLATE = pattern('i')`(?<![a-z])${anyPhrase('boilerplate')}|©`
const HATNOTE = pattern('i')`^[(*]?${anyPhrase('hatnotes')}`

/** Whether a text is a hatnote: a note above an article, such as Wikipedia's "For other uses, see …". */
export const isHatnote = (text: string): boolean => HATNOTE.test(text.slice(0, 300))

/** Whether a text says nothing about the page's subject, as with a legal notice or a pointer to another page. */
export const isBoilerplate = (text: string): boolean => isHatnote(text) || BOILERPLATE.test(text.slice(0, 1000))

const isNotice = (text: string, page: Page): boolean =>
  detectNotice(text, `${page.found.titles[0] ?? ''} ${mainHeading(page)?.text ?? ''}`) !== undefined

/**
 * Yields the page's own paragraphs. It starts at the main heading, then tries again from the top of the page and
 * accepts shorter ones.
 */
export function* paragraphs(page: Page): Generator<string> {
  const start = mainHeading(page)?.offset ?? 0
  const excludedRoles = isThread(page) ? BOILERPLATE_ROLES & ~Role.comment : BOILERPLATE_ROLES
  for (const [from, minLength] of [
    [start, MIN_PARAGRAPH_BYTES],
    [0, MIN_PARAGRAPH_BYTES / 2],
  ] as const) {
    let count = 0
    for (const line of page.found.lines) {
      const { length, linkLength, region, offset } = line
      if (offset < from || length < minLength || linkLength >= length * 0.6 || region.inheritedRoles & NOT_PROSE)
        continue
      if (++count > 100) break
      const byline = region.closest(BYLINE_ROLES)
      if (isInBoilerplate(region, page, excludedRoles) || (byline && byline.length < 1000)) continue
      const text = line.text.slice(0, 100_000)
      const isRowOfFacts = length < 150 && text.includes(' | ')
      if (
        endsSentence(text) &&
        !isRowOfFacts &&
        !isGreeting(text) &&
        !isBoilerplate(text) &&
        !isNotice(text.slice(0, 1000), page)
      )
        yield text.replace(FOOTNOTE_MARK, '')
    }
  }
}

const OPENING_LENGTH = 6000

/** Yields the first paragraphs in lower case and without repeats, until they exceed `OPENING_LENGTH` characters. */
export function* openingParagraphs(page: Page): Generator<string> {
  const seen = new Set<string>()
  let length = 0
  for (const text of paragraphs(page)) {
    if (seen.has(text)) continue
    seen.add(text)
    yield text.slice(0, 2 * OPENING_LENGTH - length).toLowerCase()
    length += text.length
    if (length > OPENING_LENGTH) return
  }
}

import type { TextLine } from '../../readers/html/collect/outline.ts'
import { belongsToPage, lineIndexOf, linesBelowHeading, linesNearHeading } from '../../readers/html/layout/proximity.ts'
import type { Page } from '../../readers/html/page.ts'
import { isFullName, isPossibleName, parseNames } from '../../text/bylines/names.ts'
import { AUTHOR_LABEL, CREDIT, CREDIT_IN_LINE, ORGANISATION, OTHER_CREDIT } from '../../text/bylines/words.ts'
import { findDates } from '../../text/dates/find.ts'
import { anyPhrase } from '../../text/languages/phrases.ts'
import { anyOf, pattern } from '../../text/patterns.ts'

/**
 * Credits that are only recognisable at the start of a line: Italian "di Ada Moss", a wire service's "(Reporting by Ada
 * Moss", and a Korean name followed by a job title.
 */
const LINE_START_CREDIT = pattern('u')`^${anyOf(
  String.raw`${anyPhrase('lowerCaseCredits')} (\p{Lu}.+)`,
  String.raw`\(${anyPhrase('wireCredits')} ([^;)]+)`,
  String.raw`(\p{sc=Hang}{2,4}) ?${anyPhrase('titlesAfterName')}`,
)}`
/**
 * A quick filter for the hundreds of lines far from the headline. Almost none of them is a credit, so one combined test
 * is cheaper than running each of the three patterns on every line.
 */
const MAY_START_WITH_CREDIT = pattern('iu')`^${anyOf(CREDIT, AUTHOR_LABEL, LINE_START_CREDIT)}`
const AND = pattern()` (?:${anyPhrase('and')}|&) `

/** Returns the names that a line credits. If the line is only a label, they are read from the next line. */
function parseCreditLine(line: TextLine, next: TextLine | undefined): string[] {
  const text = line.spacedText
  const leadingCredit = CREDIT.exec(text) ?? AUTHOR_LABEL.exec(text)
  const credit = leadingCredit ?? CREDIT_IN_LINE.exec(text)
  if (!credit) return []
  const end = credit.index + credit[0].length
  const before = text.slice(0, credit.index)
  const hasDate = findDates(text).length > 0
  // In the middle of a line, "by" starts a credit only if it follows a date or a separator.
  const isCredit =
    leadingCredit || (/[|·•–—,/-]\s*$|\d\S*\s*(?:\S+\s)?$/.test(before) && (hasDate || before.length < 40))
  if (!isCredit || OTHER_CREDIT.test(text.slice(0, end))) return []
  const rest = text.slice(end).trim()
  const names = parseNames(
    (leadingCredit && rest && CREDIT.test(text) ? text : rest) || (next && next.length < 80 ? next.spacedText : ''),
  )
  const isWeakCredit = !rest || (/^\p{L}+$/u.test(credit[0].trim()) && !hasDate)
  // Without an "and", the text after a comma is more often a place or an employer than a second author.
  const listed = rest.includes(',') && !AND.test(rest) ? names.slice(0, 1) : names
  return listed.filter(isWeakCredit ? isFullName : isPossibleName)
}

/** Yields the names in plain-text credits: "By Ada Moss" near the headline, or "Text: Ada Moss" further down. */
export function* creditLines(page: Page): Generator<string[]> {
  const { lines } = page.found
  const near = linesNearHeading(page)

  for (const line of new Set([...near, ...linesBelowHeading(page)])) {
    const { text } = line
    const isNear = near.includes(line)
    if (!isNear && !MAY_START_WITH_CREDIT.test(text)) continue
    const credited = LINE_START_CREDIT.exec(text)?.slice(1).find(Boolean)
    if (credited && belongsToPage(line, line.region, page)) yield parseNames(credited).filter(isFullName)
    const mayCredit = CREDIT.test(text) || AUTHOR_LABEL.test(text) || (isNear && CREDIT_IN_LINE.test(line.spacedText))
    if (!mayCredit || !belongsToPage(line, line.region, page)) continue
    const names = parseCreditLine(line, lines[lineIndexOf(line, page) + 1])
    // Far from the headline, a line such as "Published by Acme Ltd" names the publisher and not the author.
    if (isNear || !names.some((name) => ORGANISATION.test(name))) yield names
  }
}

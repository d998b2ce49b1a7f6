// Finds authors by their position alone, on pages that have neither author markup nor a "By".

import type { TextLine } from '../../readers/html/collect/outline.ts'
import { Role } from '../../readers/html/collect/roles.ts'
import { mainHeading } from '../../readers/html/layout/main-heading.ts'
import {
  belongsToPage,
  closingLines,
  distanceFromHeading,
  labelAbove,
  lineIndexOf,
  linesNearHeading,
} from '../../readers/html/layout/proximity.ts'
import { isArticle } from '../../readers/html/layout/subjects.ts'
import type { Page } from '../../readers/html/page.ts'
import { mentionsGivenName } from '../../text/bylines/given-names.ts'
import { isFullName, isPersonsName, parseNames } from '../../text/bylines/names.ts'
import { JOB_TITLE, OTHER_CREDIT } from '../../text/bylines/words.ts'
import { cleanText } from '../../text/clean.ts'
import { findDates } from '../../text/dates/find.ts'
import { anyPhrase } from '../../text/languages/phrases.ts'
import { anyOf, pattern } from '../../text/patterns.ts'
import { splitTitle } from '../../text/titles/parts.ts'
import { visibleDates } from '../dates/visible.ts'

const BIOGRAPHY = pattern('u')`^${anyOf(
  `${anyPhrase('biographyHeadings')} (.{5,40})$`,
  `(.{5,40}?),? ${anyPhrase('biographyVerbs')} `,
)}`
/** A quick filter for lines that could hold a name: two capitalised words, or any letter beyond ASCII. */
const MAY_HOLD_NAME = /[A-Z].*[ -][A-Z]|[\xc0-\u1fff\u2c00-\uffff]/
const TOPIC_PATH = /\/(?:tags?|topics?|them(?:a|en)|categor|kategorie|wiki)/i
const OWNER = /^(\S+ (?:\p{Lu}\. )?[^\s'’]+)(?:['’]s(?: .*)?)?$/u

const isDated = (page: Page): boolean => isArticle(page) || visibleDates(page).length > 0

const segmentsOf = (line: TextLine): string[] => line.spacedText.split(/\s*[|·•–—]\s*|\s[-/]\s/).filter(Boolean)

function peopleIn(line: TextLine, page: Page): string[] {
  if (!mentionsGivenName(line.text)) return []
  const names = segmentsOf(line)
    .map(parseNames)
    .find((each) => each.some(isPersonsName) && each.every(isFullName))
  const heading = mainHeading(page)?.text ?? ''
  const isSubject = names?.some((name) => heading.includes(name.split(' ').at(-1) ?? name))
  const isOtherCredit = OTHER_CREDIT.test(labelAbove(line, page))
  if (!names || isSubject || isOtherCredit || !belongsToPage(line, line.region, page)) return []
  // A name that follows a comma and does not look like a person's is an employer.
  return names.filter((name) => isPersonsName(name) || !line.text.includes(`, ${name}`))
}

/** Whether the second half of the page has a biography such as "Ada Moss is a …". */
function hasBiography(name: string, { found: { lines, textLength } }: Page): boolean {
  return lines
    .filter(({ offset, length }) => offset > textLength / 2 && length > 60 && length < 1000)
    .slice(-40)
    .some(({ text }) => BIOGRAPHY.exec(text)?.[2] === name)
}

/**
 * Yields names near the headline that are backed by a date, a job title, a portrait, a biography or a common given
 * name.
 */
export function* namesByHeadline(page: Page): Generator<string[]> {
  const { lines, images } = page.found
  const near = linesNearHeading(page)
    .slice(0, 10)
    .filter((line) => line.length <= 80 && !(line.region.inheritedRoles & (Role.heading | Role.about)))
    .filter((line) => distanceFromHeading(line, page) <= 500)
  for (const line of near) {
    const text = line.spacedText
    if (!MAY_HOLD_NAME.test(text)) continue
    const [date] = findDates(text)
    const beside = date
      ? [text.slice(0, date.start), text.slice(date.end)].map((side) => side.replace(/^[\s|·•–—,-]+/, ''))
      : [text]
    const names = beside.map(parseNames).find((each) => each.length > 0 && each.every(isFullName))
    if (!names || !belongsToPage(line, line.region, page)) continue
    const next = lines[lineIndexOf(line, page) + 1]
    const hasJob = next !== undefined && next.length < 60 && JOB_TITLE.test(next.text)
    const hasPortrait = images.some(
      ({ alt, offset }) => Math.abs(offset - line.offset) < 30 && alt?.value.includes(names[0] ?? ''),
    )
    const link = line
      .pieces()
      .find((piece) => piece.text.includes(names[0] ?? ''))
      ?.region.closest(Role.link)
    const isLinkToTopic = link && (!isPersonsName(names[0] ?? '') || TOPIC_PATH.test(link.href?.verbatim ?? ''))
    if (hasJob || (!isLinkToTopic && (date || hasPortrait || hasBiography(names[0] ?? '', page)))) yield names
  }
  yield* near.map((line) => peopleIn(line, page)).filter((names) => names.length > 0 && isDated(page))
}

/** Yields the names in a signature or a short biography right after the main text. */
export function* namesAtEnd(page: Page): Generator<string[]> {
  for (const line of closingLines(page)) {
    const [, introduced, described] = BIOGRAPHY.exec(line.text.slice(0, 60)) ?? []
    const name = introduced ?? described
    if (name && isPersonsName(name) && !mainHeading(page)?.text.includes(name)) yield [name]
    else if (line.length < 60) yield peopleIn(line, page)
  }
}

/** Yields the owner of a personal site, such as "Ada Moss" or "Ada Moss's notes", as the author of a dated post. */
export function* siteOwnerNames(page: Page): Generator<string[]> {
  const heading = mainHeading(page)?.text
  const title = cleanText(page.found.titles[0]?.slice(0, 300) ?? '')
  const labels = splitTitle(title).flatMap(({ text }) => (heading && !heading.includes(text) ? text : []))
  const feeds = page.links('alternate').flatMap(({ title }) => title?.split(' » ', 1) ?? [])
  for (const label of [...page.meta('og:site_name').slice(0, 1), ...labels, ...feeds.slice(0, 1)]) {
    const [, name] = OWNER.exec(cleanText(label.slice(0, 300))) ?? []
    if (name && isPersonsName(name) && isDated(page)) yield [name]
  }
}

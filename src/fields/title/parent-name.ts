// Recognises a title that names what the page belongs to, such as its site, section, group or artist.

import { Role } from '../../readers/html/collect/roles.ts'
import { resemblesSiteName } from '../../readers/html/layout/site.ts'
import { type Page, perMetadata } from '../../readers/html/page.ts'
import { cleanText, comparisonKey } from '../../text/clean.ts'
import { isGenericTitle } from '../../text/titles/generic.ts'
import { splitTitle } from '../../text/titles/parts.ts'
import { sharesWord } from '../../text/titles/shared-words.ts'
import { isConfirmedHeadline, subjectHeading, subjectKey } from './subject-heading.ts'

const MAX_NAME_WORDS = 6

const countWords = (text: string): number => text.split(' ').length

const titleTagOf = perMetadata((page): string => cleanText(page.found.titles[0]?.slice(0, 1000) ?? ''))

/** Whether a title is short enough to be a name, while `<title>` has more to say than that name and the site's. */
export function mayNameParent(title: string, page: Page): boolean {
  if (countWords(title) > MAX_NAME_WORDS) return false
  const others = splitTitle(titleTagOf(page).replace(title, ''))
  return others.some(({ text }) => !isGenericTitle(text) && !resemblesSiteName(text, page))
}

/** Whether `<title>` and the main heading agree on a subject that this title does not name. */
export function namesParent(title: string, page: Page): boolean {
  const heading = mayNameParent(title, page) ? subjectHeading(page) : undefined
  if (!heading || isGenericTitle(heading.text) || resemblesSiteName(heading.text, page)) return false
  const [key, subject, tagKey] = [comparisonKey(title), subjectKey(page), comparisonKey(titleTagOf(page))]
  if (!tagKey.includes(subject) || key.includes(subject) || subject.includes(key)) return false
  if (isConfirmedHeadline(key, page)) return false
  // A title that shares words with the heading may be another wording of it, unless `<title>` lists both.
  if (tagKey.includes(key)) return heading.tag === 'h1' || isConfirmedHeadline(subject, page)
  if (sharesWord(title, heading.text)) return false
  return (
    isConfirmedHeadline(subject, page) ||
    countWords(heading.text) >= countWords(title) + 2 ||
    (heading.tag === 'h1' && (heading.inheritedRoles & (Role.article | Role.main)) !== 0) ||
    (heading.tag === 'h1' &&
      tagKey !== subject &&
      tagKey.startsWith(subject) &&
      !(heading.inheritedRoles & Role.header))
  )
}

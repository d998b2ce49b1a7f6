import type { Region } from '../../readers/html/collect/outline.ts'
import { Role } from '../../readers/html/collect/roles.ts'
import { isThread } from '../../readers/html/layout/forum.ts'
import { belongsToPage, distanceFromHeading, lineIndexOf, textBefore } from '../../readers/html/layout/proximity.ts'
import { type Page, perPage } from '../../readers/html/page.ts'
import { isFullName, isPersonsName, isPossibleName, parseNames } from '../../text/bylines/names.ts'
import { CREDIT, CREDIT_IN_LINE, OTHER_CREDIT } from '../../text/bylines/words.ts'
import { anyPhrase } from '../../text/languages/phrases.ts'
import { anyWord, pattern } from '../../text/patterns.ts'

interface Byline {
  names: string[]
  region: Region
}

const AUTHOR_PATH = pattern('i')`/${anyPhrase('authorPaths')}/[^/?#]|[?&]author=`
const PROFILES = anyWord('staff team profile?s? people persons? users? members? u')
const PROFILE_PATH = pattern('i')`/${PROFILES}/[^/?#]|viewprofile|action=profile|member\.php|/@\w+/?$`
/** A link to a profile counts as the author only within this many bytes of text from the headline. */
const MAX_PROFILE_LINK_DISTANCE = 300
const MAX_FIRST_POST_DISTANCE = 1000
const MAX_BYLINE_BYTES = 250
const MAX_BOX_BYTES = 1500
const MAX_MARKED = 40
/** The most bytes of text between two co-authors, which leaves room for an "and" or a job title. */
const MAX_GAP = 45

/** A profile link must be on a short line. Inside a paragraph, it points to someone whom the text is about. */
const isOnShortLine = (region: Region, page: Page): boolean =>
  (page.found.lines[lineIndexOf(region, page)]?.length ?? 0) < 120

/** Whether a region's markup, its link target or the author box around it suggests that it holds an author. */
function isMarked(region: Region, page: Page): boolean {
  const { roles, inheritedRoles, href, length, parent } = region
  if (length === 0 || length > MAX_BOX_BYTES || roles & Role.about) return false
  if (roles & Role.author) return true
  if (length > MAX_BYLINE_BYTES) return false
  const distance = href && length < 60 ? distanceFromHeading(region, page) : Number.POSITIVE_INFINITY
  if (href && distance < Number.POSITIVE_INFINITY) {
    const target = href.verbatim
    if (
      AUTHOR_PATH.test(target) ||
      (distance < MAX_PROFILE_LINK_DISTANCE && PROFILE_PATH.test(target) && isOnShortLine(region, page))
    )
      return true
  }
  const box =
    inheritedRoles & Role.author && roles & (Role.name | Role.heading | Role.link)
      ? parent?.closest(Role.author)
      : undefined
  return box !== undefined && box.length < (roles === Role.link ? MAX_BYLINE_BYTES : MAX_BOX_BYTES)
}

/** Whether a link leads to this user's profile. That confirms a one-word name, as forum users have. */
const isProfileOf = (name: string, { href }: Region): boolean =>
  href !== undefined &&
  (href.verbatim.toLowerCase().endsWith(`/${name.toLowerCase()}`) || /profile[&;]/.test(href.verbatim))

function namesInRegion(region: Region, page: Page): string[] {
  const pieces = region
    .pieces()
    .filter((piece) => {
      const other = piece.region.closest(Role.about | Role.date)
      return !other || other === region || !region.contains(other)
    })
    .map(({ text }) => text)
  // A long region is an author box with a biography, and the name comes first in it.
  if (region.length > MAX_BYLINE_BYTES)
    return (
      pieces
        .slice(0, 2)
        .map(parseNames)
        .find((names) => names.some(isFullName))
        ?.filter(isFullName) ?? []
    )

  const text = pieces.join(' ').replaceAll(' ,', ',')
  const credit = CREDIT_IN_LINE.exec(text)
  if (credit && OTHER_CREDIT.test(text.slice(0, credit.index + credit[0].length))) return []
  const start = credit && !isFullName(parseNames(text)[0] ?? '') ? credit.index + credit[0].length : 0
  const whole = parseNames(text.slice(start))
  const firstPiece = pieces.map(parseNames).find((names) => names.length > 0) ?? []
  // These are co-authors separated only by tags, with no comma or "and".
  if (pieces.length > 1 && pieces.every(isPersonsName)) return pieces
  const names = whole.length > 1 || !firstPiece.some(isFullName) ? whole : firstPiece
  const isCertain =
    region.roles & (Role.author | Role.name) ||
    credit ||
    (names.length === 1 && isProfileOf(names[0] ?? '', region)) ||
    CREDIT.test(textBefore(region, page).split(' ').slice(-2).join(' '))
  return names.filter(isCertain ? isPossibleName : isFullName)
}

function findBylines(regions: readonly Region[], page: Page): Byline[] {
  const found: Byline[] = []
  // Inner regions are read first, because they tend to hold a name and nothing else.
  for (const region of regions.toReversed()) {
    const inner = found.filter((other) => region.contains(other.region))
    const names = inner.length > 1 ? [] : namesInRegion(region, page)
    const [only] = inner
    if (only && names.length > only.names.length && names.every(isFullName)) only.names = names
    else if (!only && names.length > 0) found.unshift({ names, region })
  }
  return found.filter(({ region }) => !OTHER_CREDIT.test(textBefore(region, page).slice(-60)))
}

/** Returns a group's names. If any is a full name, the others are dropped as labels or names of news desks. */
function namesOf(group: readonly Byline[]): string[] {
  const names = group.flatMap((byline) => byline.names)
  return names.some(isFullName) ? names.filter(isFullName) : names
}

/** Returns the user who started a forum thread, who is the first one named under the heading. */
export function firstPoster(page: Page): string[] {
  if (!isThread(page)) return []
  const region = page.found.regions
    .filter(({ roles, length }) => roles & Role.name && !(roles & Role.item) && length > 0 && length < 40)
    .filter((each) => distanceFromHeading(each, page) < MAX_FIRST_POST_DISTANCE)
    .slice(0, MAX_MARKED)
    .find((each) => belongsToPage(each, each, page))
  return region ? parseNames(region.text).filter(isPossibleName) : []
}

/** Returns each group of adjacent names that the markup identifies as authors, nearest to the headline first. */
export const markedBylines = perPage((page): string[][] => {
  const marked = page.found.regions
    .filter((region) => isMarked(region, page))
    .slice(0, MAX_MARKED * 5)
    .filter((region) => belongsToPage(region, region, page))
    .slice(0, MAX_MARKED)

  const groups: Byline[][] = []
  for (const byline of findBylines(marked, page)) {
    const last = groups.at(-1)?.at(-1)?.region
    const joins =
      last && byline.region.offset - last.offset - last.length <= MAX_GAP && last.roles === byline.region.roles
    if (joins) groups.at(-1)?.push(byline)
    else groups.push([byline])
  }
  // A link outside any author markup gets a penalty, so that a marked name slightly further away wins.
  const distance = ([first]: Byline[]): number =>
    first ? distanceFromHeading(first.region, page) + (first.region.inheritedRoles & Role.author ? 0 : 100) : 0
  return groups.sort((a, b) => distance(a) - distance(b)).map(namesOf)
})

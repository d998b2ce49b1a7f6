import { anyPhrase } from '../../../text/languages/phrases.ts'
import { pattern } from '../../../text/patterns.ts'
import type { Region, TextLine, TextRange } from '../collect/outline.ts'
import { Role } from '../collect/roles.ts'
import { type Page, perPage } from '../page.ts'
import { isInBoilerplate, isParagraph, PARAGRAPH_BYTES } from './boilerplate.ts'
import { mainHeading } from './main-heading.ts'
import { firstParagraph } from './main-text.ts'

/** A byline or a date is less often above the headline than below it, and is never far above it. */
const ABOVE_WEIGHT = 3
const MAX_ABOVE = 250
const BYLINE_REACH = 1200
/** The most bytes between a teaser's heading and its byline or date. */
const TEASER_REACH = { after: 400, before: 60 }
const MAX_TEASER_BYTES = 1500
const MAX_TEASERS = 500
const COMMENTS_HEADING = pattern('i')`^${anyPhrase('commentHeadings')}$`

/** Returns the bytes of text between a range and the main heading. Distance above the heading counts for more. */
export function distanceFromHeading({ offset, length }: TextRange, page: Page): number {
  const heading = mainHeading(page)
  if (!heading) return offset
  if (offset >= heading.offset) return Math.max(0, offset - heading.offset - heading.length)
  const gap = Math.max(0, heading.offset - offset - length)
  // Inside the article, an image caption may come between the range and the heading.
  const article = heading.closest(Role.article)
  const reach = article && offset >= article.offset ? MAX_ABOVE * 3 : MAX_ABOVE
  return gap > reach ? Number.POSITIVE_INFINITY : gap * ABOVE_WEIGHT + 20
}

/** The headings that link to other pages. Each one starts a teaser, whatever its class names. */
const teaserHeadings = perPage((page): Region[] => {
  const own = mainHeading(page)
  const headings: Region[] = []
  for (const region of page.found.regions) {
    if (!(region.roles & (Role.link | Role.heading)) || region.length < 16 || region.inheritedRoles & Role.author)
      continue
    const heading = region.closest(Role.heading)
    const link = heading && region.closest(Role.link)
    if (
      !link ||
      link.length < heading.length * 0.8 ||
      heading.length === own?.length ||
      link.href?.verbatim.includes('#')
    )
      continue
    // A teaser that is marked as boilerplate is skipped, because its element already shows where it ends.
    if (!heading.contains(own) && !isInBoilerplate(heading, page) && headings.push(heading) === MAX_TEASERS) break
  }
  return headings
})

function isInTeaser({ offset, length }: TextRange, region: Region, page: Page): boolean {
  const heading = mainHeading(page)
  const article = region.closest(Role.article)
  const isShortArticle = article && article.length < Math.min(MAX_TEASER_BYTES, page.found.textLength / 4)
  if (heading && isShortArticle && !article.contains(heading) && article.offset - heading.offset > MAX_ABOVE)
    return true
  if ((region.closest(Role.link)?.length ?? 0) > length + 40) return true

  const ownEnd = heading ? heading.offset + heading.length : 0
  return teaserHeadings(page).some((teaser) => {
    if (teaser.closest(Role.article) !== article) return false
    if (teaser.offset > offset) return teaser.offset - offset < TEASER_REACH.before && Math.abs(offset - ownEnd) > 150
    const isHeadlineNearer = teaser.offset < ownEnd && ownEnd <= offset + length + MAX_ABOVE
    return offset - teaser.offset - teaser.length < TEASER_REACH.after && !isHeadlineNearer
  })
}

/** The offset at which the comments begin, for pages that mark them only with a heading. */
const commentsOffset = perPage((page): number => {
  const start = (mainHeading(page)?.offset ?? 0) + MAX_TEASER_BYTES
  const heading = page.found.regions.find(
    (each) => each.roles & Role.heading && each.offset > start && each.length < 200 && COMMENTS_HEADING.test(each.text),
  )
  return heading?.offset ?? Number.POSITIVE_INFINITY
})

/** Whether a byline or a date belongs to this page, and not to a comment, an image or a teaser. */
export function belongsToPage(range: TextRange, region: Region, page: Page): boolean {
  const distance = distanceFromHeading(range, page)
  if (distance === Number.POSITIVE_INFINITY || range.offset > commentsOffset(page) || isInBoilerplate(region, page))
    return false
  return !(distance > 0 && isInBoilerplate(region, page, Role.caption)) && !isInTeaser(range, region, page)
}

/** Returns the short lines just above the main text, where the byline is if the heading is missing or far away. */
function linesAboveText(page: Page): TextLine[] {
  const first = firstParagraph(page)
  if (!first || distanceFromHeading(first, page) < BYLINE_REACH) return []
  const index = lineIndexOf(first, page)
  return page.found.lines
    .slice(Math.max(0, index - 3), index)
    .filter(({ length, linkLength }) => length < 100 && linkLength < length)
    .reverse()
}

/** The short lines around the main heading, nearest first, followed by those above the main text. */
export const linesNearHeading = perPage((page): TextLine[] => {
  const near = page.found.lines
    .filter(
      (line) =>
        line.length < 200 &&
        distanceFromHeading(line, page) < BYLINE_REACH &&
        !mainHeading(page)?.contains(line.region),
    )
    .sort((a, b) => distanceFromHeading(a, page) - distanceFromHeading(b, page))
  return [...new Set([...near.slice(0, 40), ...linesAboveText(page)])]
})

/** Returns the index of the line in which a range begins, by binary search. */
export function lineIndexOf({ offset }: TextRange, { found: { lines } }: Page): number {
  let [low, high] = [0, lines.length - 1]
  while (low < high) {
    const middle = (low + high + 1) >> 1
    if ((lines[middle] as TextLine).offset <= offset) low = middle
    else high = middle - 1
  }
  return low
}

/** Returns the short line above a range, such as "Published" or "Reviewed by". */
export function labelAbove(range: TextRange, page: Page): string {
  const above = page.found.lines[lineIndexOf(range, page) - 1]
  const text = above && above.length < 30 && !mainHeading(page)?.contains(above.region) ? above.text : ''
  return text && !/\d/.test(text) ? `${text} ` : ''
}

/** Returns a region's label: the text before it on its line, or else the line above. */
export function textBefore(region: Region, page: Page): string {
  const line = page.found.lines[lineIndexOf(region, page)]
  return line && line.offset < region.offset ? line.textUpTo(region) : labelAbove(region, page)
}

/** The short lines below the heading that are not links. A signature or a "last updated" note may be among them. */
export const linesBelowHeading = perPage((page): TextLine[] => {
  const start = mainHeading(page)?.offset ?? 0
  return page.found.lines
    .filter(
      ({ offset, length, region }) =>
        offset > start && length < 120 && !(region.inheritedRoles & (Role.navigation | Role.link | Role.comment)),
    )
    .slice(0, 400)
})

/** The last paragraph of the page's own text and the lines after it. They may hold a signature or a biography. */
export const closingLines = perPage((page): TextLine[] => {
  const { lines } = page.found
  const start = mainHeading(page)?.offset
  if (start === undefined) return []
  const last = lines.findLastIndex(
    (line) => line.offset > start && isParagraph(line) && belongsToPage(line, line.region, page),
  )
  if (last < 0 || (lines[last] as TextLine).offset - start < PARAGRAPH_BYTES * 4) return []
  return lines
    .slice(last, last + 3)
    .filter((line) => line.linkLength < line.length && belongsToPage(line, line.region, page))
})

import { anyPhrase } from '../../../text/languages/phrases.ts'
import { pattern } from '../../../text/patterns.ts'
import type { Region, TextLine, TextRange } from '../collect/outline.ts'
import { Role } from '../collect/roles.ts'
import { type Page, perPage } from '../page.ts'
import { isInBoilerplate, isParagraph, PARAGRAPH_BYTES } from './boilerplate.ts'
import { mainHeading } from './main-heading.ts'
import { firstParagraph } from './main-text.ts'

/** Small print stands above a headline less often than below it, and never far above. */
const ABOVE_WEIGHT = 3
const MAX_ABOVE = 250
const BYLINE_REACH = 1200
/** How far a teaser's byline and date may stand after its heading, and before it. */
const TEASER_REACH = { after: 400, before: 60 }
const MAX_TEASER_BYTES = 1500
const MAX_TEASERS = 500
const COMMENTS_HEADING = pattern('i')`^${anyPhrase('commentHeadings')}$`

/** Bytes of text between a stretch and the main heading, with those above it counting for more. */
export function distanceFromHeading({ offset, length }: TextRange, page: Page): number {
  const heading = mainHeading(page)
  if (!heading) return offset
  if (offset >= heading.offset) return Math.max(0, offset - heading.offset - heading.length)
  const gap = Math.max(0, heading.offset - offset - length)
  // Inside the article, a picture's caption may stand between them.
  const article = heading.closest(Role.article)
  const reach = article && offset >= article.offset ? MAX_ABOVE * 3 : MAX_ABOVE
  return gap > reach ? Number.POSITIVE_INFINITY : gap * ABOVE_WEIGHT + 20
}

/** The headings that link to other pages: each begins a teaser, whatever its class names. */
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
    // A teaser that is marked as one reaches no further than its mark.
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

/** Where the readers' comments begin, for pages that mark them by a heading alone. */
const commentsOffset = perPage((page): number => {
  const start = (mainHeading(page)?.offset ?? 0) + MAX_TEASER_BYTES
  const heading = page.found.regions.find(
    (each) => each.roles & Role.heading && each.offset > start && each.length < 200 && COMMENTS_HEADING.test(each.text),
  )
  return heading?.offset ?? Number.POSITIVE_INFINITY
})

/** Whether a byline or a date is this page's own, and not a comment's, a picture's or a teaser's. */
export function belongsToPage(stretch: TextRange, region: Region, page: Page): boolean {
  const distance = distanceFromHeading(stretch, page)
  if (distance === Number.POSITIVE_INFINITY || stretch.offset > commentsOffset(page) || isInBoilerplate(region, page))
    return false
  return !(distance > 0 && isInBoilerplate(region, page, Role.caption)) && !isInTeaser(stretch, region, page)
}

/** The byline's place where the heading is missing or far off: the few short lines right above the main text. */
function linesAboveText(page: Page): TextLine[] {
  const first = firstParagraph(page)
  if (!first || distanceFromHeading(first, page) < BYLINE_REACH) return []
  const index = lineIndexOf(first, page)
  return page.found.lines
    .slice(Math.max(0, index - 3), index)
    .filter(({ length, linkLength }) => length < 100 && linkLength < length)
    .reverse()
}

/** The short lines around the main heading, the nearest first, and then those above the main text. */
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

/** The place of the line in which a stretch begins. */
export function lineIndexOf({ offset }: TextRange, { found: { lines } }: Page): number {
  let [low, high] = [0, lines.length - 1]
  while (low < high) {
    const middle = (low + high + 1) >> 1
    if ((lines[middle] as TextLine).offset <= offset) low = middle
    else high = middle - 1
  }
  return low
}

/** A short line above a stretch, such as "Published" or "Reviewed by". */
export function labelAbove(stretch: TextRange, page: Page): string {
  const above = page.found.lines[lineIndexOf(stretch, page) - 1]
  const text = above && above.length < 30 && !mainHeading(page)?.contains(above.region) ? above.text : ''
  return text && !/\d/.test(text) ? `${text} ` : ''
}

/** The label of a region: what stands before it on its line, or else above it. */
export function textBefore(region: Region, page: Page): string {
  const line = page.found.lines[lineIndexOf(region, page)]
  return line && line.offset < region.offset ? line.textUpTo(region) : labelAbove(region, page)
}

/** The short lines further down that are no links: where a signature or a "last updated" stands. */
export const linesBelowHeading = perPage((page): TextLine[] => {
  const start = mainHeading(page)?.offset ?? 0
  return page.found.lines
    .filter(
      ({ offset, length, region }) =>
        offset > start && length < 120 && !(region.inheritedRoles & (Role.navigation | Role.link | Role.comment)),
    )
    .slice(0, 400)
})

/** The last paragraph of the page's own text and the few lines after it: where a signature or a biography stands. */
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

import type { Region, TextLine } from '../collect/outline.ts'
import { Role } from '../collect/roles.ts'
import { type Page, perPage } from '../page.ts'
import { isThread } from './forum.ts'
import { mainHeading } from './main-heading.ts'

export const BOILERPLATE_ROLES =
  Role.navigation | Role.sidebar | Role.teaser | Role.comment | Role.overlay | Role.footer | Role.quote
export const PARAGRAPH_BYTES = 150
/** How far below a thread's heading its first post may begin. */
const FIRST_POST_REACH = 600

export const isParagraph = ({ length, linkLength, region }: TextLine): boolean =>
  length >= PARAGRAPH_BYTES && linkLength < length / 2 && !(region.inheritedRoles & Role.comment)

/** The main heading and every region around it. Whatever their class names say, these are the page itself. */
const spine = perPage((page): Set<Region> => {
  const regions = new Set<Region>()
  for (let region = mainHeading(page); region; region = region.parent) regions.add(region)
  return regions
})

/** An article that begins right under the heading, and has most of the page's paragraphs. */
const articleUnderHeading = perPage((page): Region | undefined => {
  const heading = mainHeading(page)
  const paragraphs = page.found.lines.filter(isParagraph)
  const first = heading && paragraphs.find(({ offset }) => offset > heading.offset)
  const article = first?.region.closest(Role.article)
  if (!heading || !article || article.offset - heading.offset - heading.length > 100) return undefined
  const inside = paragraphs.filter(({ region }) => article.contains(region))
  return inside.length > 2 && inside.length * 2 > paragraphs.length ? article : undefined
})

/** Forums mark the post that opens a thread as they do its replies. This is the text from the heading to its end. */
const firstPostEnd = perPage((page): number => {
  const { regions, lines } = page.found
  const start = mainHeading(page)?.offset
  if (start === undefined || !isThread(page)) return 0
  const post = regions.find(({ roles, offset, length }) => roles & Role.comment && offset > start && length > 60)
  const isFirst =
    post &&
    post.offset - start < FIRST_POST_REACH &&
    !lines.some((line) => line.offset > start && line.offset < post.offset && isParagraph(line))
  return isFirst ? post.offset + Math.min(post.length, FIRST_POST_REACH) : 0
})

/** An article's own footer or margin holds its byline, unlike the site's. */
function isPartOfArticle(region: Region, roles: number, page: Page): boolean {
  const article = region.parent?.closest(Role.article | Role.content)
  const isInside = article !== undefined && spine(page).has(article)
  if (roles === Role.footer) return isInside || (article !== undefined && article === articleUnderHeading(page))
  const heading = mainHeading(page)
  const gap = region.offset - (heading?.offset ?? Number.NaN)
  if (roles === Role.teaser) {
    // The same word names a standfirst, and a short portrait of the author.
    const isStandfirst = gap > 0 && gap < (heading?.length ?? 0) + 50 && region.length < 600
    return (isInside && (region.roles & Role.author) !== 0) || (isStandfirst && !region.closest(Role.link))
  }
  const isMargin = (roles & ~Role.footer) === Role.sidebar
  return isMargin && region.length < 500 && Math.abs(gap) < (isInside ? 600 : 200)
}

/** Whether a region lies in a menu, a sidebar, a comment or a teaser: anywhere but the page's own content. */
export function isInBoilerplate(region: Region, page: Page, roles: number = BOILERPLATE_ROLES): boolean {
  for (let ancestor = region.closest(roles); ancestor; ancestor = ancestor.parent?.closest(roles)) {
    if (spine(page).has(ancestor)) return false
    const marks = ancestor.roles & roles
    const isWrapper = ancestor.length > page.found.textLength * 0.6 && !(ancestor.roles & Role.comment)
    const isOwn =
      isWrapper ||
      isPartOfArticle(ancestor, marks, page) ||
      (marks === Role.comment && region.offset < firstPostEnd(page)) ||
      (ancestor.roles & Role.article && ancestor.length > PARAGRAPH_BYTES * 3 && ancestor === articleUnderHeading(page))
    if (!isOwn) return true
  }
  return false
}

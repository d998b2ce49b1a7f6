import type { Region, TextLine } from '../collect/outline.ts'
import { Role } from '../collect/roles.ts'
import { type Page, perPage } from '../page.ts'
import { isThread } from './forum.ts'
import { mainHeading } from './main-heading.ts'

export const BOILERPLATE_ROLES =
  Role.navigation | Role.sidebar | Role.teaser | Role.comment | Role.overlay | Role.footer | Role.quote
export const PARAGRAPH_BYTES = 150
/** A thread's first post must begin within this many bytes of the heading. */
const FIRST_POST_REACH = 600

export const isParagraph = ({ length, linkLength, region }: TextLine): boolean =>
  length >= PARAGRAPH_BYTES && linkLength < length / 2 && !(region.inheritedRoles & Role.comment)

/** The main heading and its ancestors. They are never boilerplate, whatever their class names say. */
const spine = perPage((page): Set<Region> => {
  const regions = new Set<Region>()
  for (let region = mainHeading(page); region; region = region.parent) regions.add(region)
  return regions
})

/** The article that begins right after the main heading and holds most of the page's paragraphs. */
const articleUnderHeading = perPage((page): Region | undefined => {
  const heading = mainHeading(page)
  const paragraphs = page.found.lines.filter(isParagraph)
  const first = heading && paragraphs.find(({ offset }) => offset > heading.offset)
  const article = first?.region.closest(Role.article)
  if (!heading || !article || article.offset - heading.offset - heading.length > 100) return undefined
  const inside = paragraphs.filter(({ region }) => article.contains(region))
  return inside.length > 2 && inside.length * 2 > paragraphs.length ? article : undefined
})

/**
 * The offset at which a thread's first post ends, or 0. Forums mark that post as a comment, like its replies, although
 * it is the page's own content.
 */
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

/** Whether a footer, sidebar or teaser belongs to the article. Unlike the site's, these can hold the byline. */
function isPartOfArticle(region: Region, roles: number, page: Page): boolean {
  const article = region.parent?.closest(Role.article | Role.content)
  const isInside = article !== undefined && spine(page).has(article)
  if (roles === Role.footer) return isInside || (article !== undefined && article === articleUnderHeading(page))
  const heading = mainHeading(page)
  const gap = region.offset - (heading?.offset ?? Number.NaN)
  if (roles === Role.teaser) {
    // Sites also use the class "teaser" for a standfirst and for a short biography of the author.
    const isStandfirst = gap > 0 && gap < (heading?.length ?? 0) + 50 && region.length < 600
    return (isInside && (region.roles & Role.author) !== 0) || (isStandfirst && !region.closest(Role.link))
  }
  const isSidebar = (roles & ~Role.footer) === Role.sidebar
  return isSidebar && region.length < 500 && Math.abs(gap) < (isInside ? 600 : 200)
}

/** Whether a region is outside the page's own content: in a menu, a sidebar, a comment or a teaser, for example. */
export function isInBoilerplate(region: Region, page: Page, roles: number = BOILERPLATE_ROLES): boolean {
  for (let ancestor = region.closest(roles); ancestor; ancestor = ancestor.parent?.closest(roles)) {
    if (spine(page).has(ancestor)) return false
    const matchedRoles = ancestor.roles & roles
    const isWrapper = ancestor.length > page.found.textLength * 0.6 && !(ancestor.roles & Role.comment)
    const isOwn =
      isWrapper ||
      isPartOfArticle(ancestor, matchedRoles, page) ||
      (matchedRoles === Role.comment && region.offset < firstPostEnd(page)) ||
      (ancestor.roles & Role.article && ancestor.length > PARAGRAPH_BYTES * 3 && ancestor === articleUnderHeading(page))
    if (!isOwn) return true
  }
  return false
}

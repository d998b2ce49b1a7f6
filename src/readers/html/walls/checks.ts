import type { Resource } from '../../../model/resource.ts'
import { cleanText, comparisonKey } from '../../../text/clean.ts'
import { titleFromUrl } from '../../../text/titles/from-url.ts'
import { isGenericTitle } from '../../../text/titles/generic.ts'
import { splitTitle } from '../../../text/titles/parts.ts'
import { Role } from '../collect/roles.ts'
import { isInBoilerplate } from '../layout/boilerplate.ts'
import { declaredTitles, mainHeading } from '../layout/main-heading.ts'
import { isHomePage, isSiteName, resemblesSiteName } from '../layout/site.ts'
import { ARTICLE_TYPE, jsonLdSubjects } from '../layout/subjects.ts'
import { type Page, perMetadata, perPage } from '../page.ts'
import * as patterns from './patterns.ts'

export type WallResponse = Pick<Resource, 'url' | 'status' | 'headers' | 'redirects'>

/** These limits are in bytes of visible text. A challenge has little text, and a login or consent form has more. */
export const MAX_CHALLENGE_TEXT = 2000
export const MAX_FORM_TEXT = 8000

export const urlMatches = ({ hostname, pathname }: URL, pattern: RegExp): boolean => pattern.test(hostname + pathname)

export const visibleTextOf = perPage((page): string => page.found.lines.map(({ text }) => text).join(' '))

/** Whether a title, apart from the site name, matches `pattern`. "404 Not Found: how to fix it" does not. */
export function matchesApartFromSiteName(title: string | undefined, pattern: RegExp, page: Page): boolean {
  const text = cleanText(title?.slice(0, 300) ?? '')
  if (pattern.test(text)) return true
  const parts = splitTitle(text).map((part) => part.text)
  const others = parts.filter((part) => !pattern.test(part))
  const isLabel = (part: string): boolean => patterns.LABEL_IN_TITLE.test(part) || resemblesSiteName(part, page)
  // Lower-case words after a colon continue a headline, so they are not a site name.
  const mayBeSite = others.length === 1 && !/: \p{Ll}+ /u.test(text)
  return (
    others.length < parts.length &&
    (others.every(isLabel) || (mayBeSite && page.found.textLength < MAX_CHALLENGE_TEXT && !isPublishedWork(page)))
  )
}

export const titleMatches = (page: Page, pattern: RegExp): boolean =>
  matchesApartFromSiteName(page.found.titles[0] ?? page.meta('og:title')[0], pattern, page)

/** Whether the metadata describes an article, a product or another published work. A wall's metadata never does. */
export const isPublishedWork = perMetadata(
  (page): boolean =>
    page.meta('article:published_time').length > 0 ||
    /^(?:music|video|book|product)/.test(page.meta('og:type')[0] ?? '') ||
    jsonLdSubjects(page).some((thing) => thing.is(ARTICLE_TYPE)),
)

export const hasOwnCard = perMetadata((page): boolean => {
  const title = page.meta('og:title')[0]
  return title !== undefined && !isGenericTitle(title) && !resemblesSiteName(title.slice(0, 300), page)
})

/** Whether the title and the tags say nothing specific to this page. */
export const hasOnlyGenericMetadata = perMetadata((page): boolean => {
  if (isPublishedWork(page) || hasOwnCard(page)) return false
  const title = cleanText(page.found.titles[0]?.slice(0, 300) ?? '')
  if (isGenericTitle(title)) return true
  // For a home page, the site name is a specific title.
  if (isHomePage(page.url) && page.meta('description').length + page.meta('og:description').length > 0) return false
  return resemblesSiteName(title, page)
})

/**
 * Whether the title matches `pattern`. If the title is generic, the main heading is tested instead. A published work
 * never matches, because it may simply have such a name.
 */
export function titleOrHeadingMatches(page: Page, pattern: RegExp): boolean {
  if (page.found.textLength >= MAX_FORM_TEXT || isPublishedWork(page)) return false
  if (titleMatches(page, pattern))
    return !hasOwnCard(page) || matchesApartFromSiteName(page.meta('og:title')[0], pattern, page)
  const heading =
    page.found.textLength < MAX_CHALLENGE_TEXT && hasOnlyGenericMetadata(page) ? mainHeading(page) : undefined
  return heading !== undefined && !(heading.inheritedRoles & Role.hidden) && pattern.test(heading.text)
}

/** Whether the URL's slug is the page's title. A wall is served at the URL of some other page. */
export const isNamedInUrl = perMetadata((page): boolean => {
  const slug = isHomePage(page.url) ? '' : comparisonKey(titleFromUrl(page.url))
  if (slug.length <= 4 || isSiteName(slug, page, slug)) return false
  return declaredTitles(page).some(
    (title) => title.includes(slug) || (slug.includes(title) && !isSiteName(title, page, title)),
  )
})

/**
 * Whether the page discusses a wall instead of being one. Such a page has long prose, or some prose and a URL that
 * matches its title.
 */
export function isAboutWall(page: Page): boolean {
  const prose = page.found.lines.filter(
    ({ length, linkLength, region }) => length - linkLength > 120 && !isInBoilerplate(region, page),
  )
  const length = prose.reduce((sum, line) => sum + line.length, 0)
  return length > 1000 || (length > 0 && isNamedInUrl(page))
}

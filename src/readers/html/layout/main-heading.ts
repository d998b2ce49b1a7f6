import { cleanText, comparisonKey } from '../../../text/clean.ts'
import { parseUrl } from '../../../text/links/parse.ts'
import { titleFromUrl } from '../../../text/titles/from-url.ts'
import type { Region } from '../collect/outline.ts'
import { Role } from '../collect/roles.ts'
import { jsonLdThings } from '../metadata/schema.ts'
import { type Page, perMetadata, perPage } from '../page.ts'
import { isHomePage, isSiteName } from './site.ts'

const UNLIKELY_ROLES = Role.navigation | Role.hidden | Role.overlay | Role.footer | Role.logo
const MAX_HEADLINE_BYTES = 500
const MAX_HEADINGS = 100
/** The highest score possible below `<h1>`. If an `<h1>` reaches it, the other headings need not be scored. */
const MAX_SUBHEADING_SCORE = 3.2

/** The comparison keys of the titles in the page's metadata. */
export const declaredTitles = perMetadata((page): string[] => {
  const written = [
    ...page.meta('og:title').slice(0, 2),
    page.meta('twitter:title')[0],
    ...page.found.titles.slice(0, 2),
    jsonLdThings(page)
      .find((thing) => thing.text('headline'))
      ?.text('headline'),
  ]
  return [...new Set(written)].flatMap((title) => (title && comparisonKey(cleanText(title.slice(0, 1000)))) || [])
})

/** The comparison key of the URL's slug, if it has enough words to be a headline. */
export const slugOf = perMetadata((page): string | undefined => {
  const words = titleFromUrl(page.url)
  return words.split(' ').length > 2 ? comparisonKey(words) : undefined
})

/**
 * Scores how well a heading matches a title. A match at the start scores higher, because titles usually begin with the
 * headline and end with the site name.
 */
function agreement(heading: string, title: string): number {
  if (!title.includes(heading)) return heading.includes(title) ? title.length / heading.length : 0
  const share = Math.min(1, heading.length / Math.min(title.length, 30))
  return title.startsWith(heading) ? share + 0.25 : share * 0.7
}

/** Returns the URL that a heading links to. `next` is the region after it, which may be a link inside it. */
export function targetOf(heading: Region, next: Region | undefined, page: Page): URL | undefined {
  const link =
    heading.closest(Role.link) ??
    (next && next.length === heading.length && heading.contains(next) ? next.closest(Role.link) : undefined)
  const href = link?.href?.value
  return href && !href.startsWith('#') ? parseUrl(href, page.base) : undefined
}

/** Whether a heading links to the home page, as the site's name in a masthead does. */
function leadsHome(heading: Region, next: Region | undefined, page: Page): boolean {
  const target = targetOf(heading, next, page)
  return target !== undefined && isHomePage(target) && !target.search
}

function scoreAsHeadline(region: Region, next: Region | undefined, page: Page): number {
  const isFirstLevel = region.tag === 'h1'
  const key = comparisonKey(region.text)
  const agrees = key
    ? Math.max(key === slugOf(page) ? 1 : 0, ...declaredTitles(page).map((title) => agreement(key, title)))
    : 0
  if (!key || (!isFirstLevel && agrees < 0.3) || isSiteName(region.text, page, key) || leadsHome(region, next, page))
    return 0
  const level = isFirstLevel ? 1.5 : region.roles & Role.heading ? 0.7 : 0.3
  return level + agrees * 2 - (region.inheritedRoles & UNLIKELY_ROLES ? 0.8 : 0)
}

/** The heading of the page's own content. */
export const mainHeading = perPage((page): Region | undefined => {
  const { regions } = page.found
  let best: Region | undefined
  let bestScore = 0
  const scoreHeadings = (isWanted: (region: Region) => boolean): void => {
    for (let index = 0, count = 0; index < regions.length && count < MAX_HEADINGS; index++) {
      const region = regions[index] as Region
      if (!isWanted(region) || region.length === 0 || region.length > MAX_HEADLINE_BYTES) continue
      count++
      const score = scoreAsHeadline(region, regions[index + 1], page)
      if (score > bestScore) [best, bestScore] = [region, score]
    }
  }
  scoreHeadings(({ tag }) => tag === 'h1')
  if (bestScore < MAX_SUBHEADING_SCORE) {
    scoreHeadings(
      ({ tag, roles, inheritedRoles }) =>
        (roles & (Role.heading | Role.title)) !== 0 && tag !== 'h1' && !(inheritedRoles & Role.navigation),
    )
  }
  return best
})

/** The comparison key of the main heading, or an empty string if there is none. */
export const headingKey = perPage((page): string => comparisonKey(mainHeading(page)?.text ?? ''))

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
/** The most that a heading below the first level can score. */
const MAX_SUBHEADING_SCORE = 3.2

/** The titles that the page gives itself in its tags, in comparable form. */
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

/** The words in the page's address, in comparable form, where they are enough to be a headline. */
export const slugOf = perMetadata((page): string | undefined => {
  const words = titleFromUrl(page.url)
  return words.split(' ').length > 2 ? comparisonKey(words) : undefined
})

/** How well a heading is borne out by a title. Titles mostly begin with the headline and end with the site. */
function agreement(heading: string, title: string): number {
  if (!title.includes(heading)) return heading.includes(title) ? title.length / heading.length : 0
  const share = Math.min(1, heading.length / Math.min(title.length, 30))
  return title.startsWith(heading) ? share + 0.25 : share * 0.7
}

/** A masthead's heading is a link to the home page. */
function leadsHome(heading: Region, next: Region | undefined, page: Page): boolean {
  const link =
    heading.closest(Role.link) ??
    (next && next.length === heading.length && heading.contains(next) ? next.closest(Role.link) : undefined)
  const href = link?.href?.value
  const target = href && !href.startsWith('#') ? parseUrl(href, page.base) : undefined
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

/** The heading that stands over the page's own content. */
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

/** The main heading in comparable form. Empty where there is none. */
export const headingKey = perPage((page): string => comparisonKey(mainHeading(page)?.text ?? ''))

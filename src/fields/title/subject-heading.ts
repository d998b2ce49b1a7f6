// Decides whether the main heading names the page's subject, or is only the site's logo.

import type { Region } from '../../readers/html/collect/outline.ts'
import { Role } from '../../readers/html/collect/roles.ts'
import { headingKey, mainHeading, targetOf } from '../../readers/html/layout/main-heading.ts'
import { jsonLdThings } from '../../readers/html/metadata/schema.ts'
import { type Page, perMetadata, perPage } from '../../readers/html/page.ts'
import { cleanText, comparisonKey, decodePercents } from '../../text/clean.ts'
import { splitTitle } from '../../text/titles/parts.ts'
import { sharesWord } from '../../text/titles/shared-words.ts'

const OUTSIDE_CONTENT = Role.navigation | Role.hidden | Role.overlay | Role.footer | Role.logo | Role.sidebar
const MAX_HEADLINE_BYTES = 500
const MAX_SLOGAN_BYTES = 100

/** The comparison key of the URL's last path segment, which names the page itself and not what it belongs to. */
const lastSegmentOf = perMetadata(({ url }): string =>
  comparisonKey(
    decodePercents(
      url.pathname
        .slice(-300)
        .replace(/\.\w{3,5}$|\/$/, '')
        .replace(/.*\//, ''),
    ),
  ),
)

/** Whether the URL, the JSON-LD or a later heading confirms a headline, given as its comparison key. */
export function isConfirmedHeadline(key: string, page: Page): boolean {
  const segment = lastSegmentOf(page).replace(/^\d{4,}|\d{4,}$/g, '')
  const [shorter, longer] = segment.length < key.length ? [segment, key] : [key, segment]
  if (shorter.length > 3 && longer.includes(shorter) && shorter.length > longer.length * 0.6) return true
  const isSame = (text: string | undefined): boolean => comparisonKey(cleanText(text?.slice(0, 500) ?? '')) === key
  if (jsonLdThings(page).some((thing) => isSame(thing.text('headline')))) return true
  // The name of a group or an artist may be a heading too, but it comes first or links to their own page.
  const { regions } = page.found
  const start = mainHeading(page)?.offset ?? 0
  return regions.some(
    (region, index) =>
      (region.tag === 'h1' || region.tag === 'h2') &&
      region.offset > start &&
      !(region.inheritedRoles & OUTSIDE_CONTENT) &&
      region.length < MAX_HEADLINE_BYTES &&
      isSame(region.text) &&
      (targetOf(region, regions[index + 1], page) ?? page.url).pathname === page.url.pathname,
  )
}

/** Whether the main heading is the site's logo or the name in its masthead, while `og:title` names something else. */
export const isHeadingLogo = perPage((page): boolean => {
  const heading = mainHeading(page)
  const key = headingKey(page)
  if (heading?.tag !== 'h1') return false
  const declared = splitTitle(cleanText(page.meta('og:title')[0]?.slice(0, 1000) ?? ''))[0]?.text ?? ''
  const declaredKey = comparisonKey(declared)
  if (key.includes(declaredKey) || declaredKey.includes(key) || key === lastSegmentOf(page)) return false

  const next = page.found.regions[page.found.regions.indexOf(heading) + 1]
  const target = targetOf(heading, next, page)
  // A blog may have its home page in a folder.
  const folder = target && !target.search && target.host === page.url.host && target.pathname.replace(/\/?$/, '/')
  if (folder && page.url.pathname.startsWith(folder) && page.url.pathname !== folder) return true
  const logo = (next?.length === heading.length && heading.contains(next) ? next : heading).closest(Role.logo)
  if (logo && logo.length < heading.length + MAX_SLOGAN_BYTES) return true
  const isInMasthead = (heading.inheritedRoles & (Role.header | Role.article | Role.main)) === Role.header
  return isInMasthead && !sharesWord(heading.text, declared) && isConfirmedHeadline(declaredKey, page)
})

/** The main heading, unless it is a logo. */
export const subjectHeading = (page: Page): Region | undefined => (isHeadingLogo(page) ? undefined : mainHeading(page))

/** The comparison key of `subjectHeading`, or an empty string if there is none. */
export const subjectKey = (page: Page): string => (isHeadingLogo(page) ? '' : headingKey(page))

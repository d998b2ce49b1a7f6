import * as v from 'valibot'
import type { Claim, Rank, SiteHints } from '../../../model/claim.ts'
import { FIELD_SCHEMAS } from '../../../model/field-schemas.ts'
import { FIELD_NAMES } from '../../../model/preview.ts'
import { isHomePage } from '../../html/layout/site.ts'
import { SITES } from '../index.ts'
import { shareLinkTitle } from '../table/share-links.ts'
import type { SiteData } from '../table/site.ts'
import type { MatchedSite } from './site-context.ts'

/** Kinds of link whose pages list many works. A byline or a date on such a page belongs to one of those works. */
const LISTING_KINDS = /^(?:Profile|Channel|Artist|Community|Company|Playlist|Folder)$/

/** Drops the values that are empty or of the wrong type for their field, because an API's response may hold anything. */
function validValues(found: Omit<SiteData, 'facts'>): Claim['values'] {
  const given: Record<string, unknown> = { ...found, facts: undefined, authors: found.authors?.filter(Boolean) }
  const entries = FIELD_NAMES.flatMap((name) => {
    const { success, output } = v.safeParse(FIELD_SCHEMAS[name], given[name] || undefined)
    return success && !(Array.isArray(output) && output.length === 0) ? [[name, output]] : []
  })
  return Object.fromEntries(entries)
}

export function siteDataClaims(data: SiteData | undefined, source: string): Claim[] {
  const ranked: [Rank, SiteData | undefined][] = [
    ['preferred', data],
    ['fallback', data?.fallback],
  ]
  return ranked.flatMap(([rank, found]) => (found ? { source, rank, values: validValues(found) } : []))
}

/** Describes a link from a Share button by its form alone. Returns no claim for any other link. */
export function shareLinkClaims(url: URL): Claim[] {
  return SITES.flatMap((site) => {
    const title = shareLinkTitle(site, url)
    return title
      ? { source: 'site', rank: 'fallback', values: { title, siteName: site.name, themeColor: site.color } }
      : []
  })
}

/** Returns the claims that apply to every page of a site: its name, and hints about which values to ignore. */
export function siteWideClaims({ site, context }: MatchedSite): Claim[] {
  const { name, placeholders, neverGuessed, thread, links, hasOtherNames, selfHosted } = site
  const isListing = LISTING_KINDS.test(links?.[context.key ?? '']?.kind ?? '')
  const isInnerPage = context.key !== undefined || (!isHomePage(context.url) && !hasOtherNames)
  const hints: SiteHints[] = [
    { placeholders, neverGuessed, thread },
    {
      // On any page but the home page, a title that is only the site's name is a placeholder.
      placeholders: isInnerPage ? { title: new RegExp(String.raw`^\W*${name}\W*$`, 'i') } : {},
      neverGuessed: isListing ? ['authors', 'published'] : [],
    },
  ]
  const siteName = context.key || hasOtherNames || selfHosted ? undefined : name
  return hints.map((each) => ({ source: 'site', rank: 'preferred', values: { siteName }, hints: each }))
}

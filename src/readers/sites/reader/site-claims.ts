import * as v from 'valibot'
import type { Claim, Rank, SiteHints } from '../../../model/claim.ts'
import { FIELD_SCHEMAS } from '../../../model/field-schemas.ts'
import { FIELD_NAMES } from '../../../model/preview.ts'
import { isHomePage } from '../../html/layout/site.ts'
import type { SiteData } from '../table/site.ts'
import type { MatchedSite } from './site-context.ts'

/** Kinds of link whose pages list other people's work. */
const LISTS = /^(?:Profile|Channel|Artist|Community|Company|Playlist|Folder)$/

/** An API's reply may hold anything, so each value is held to its field's type. */
function valuesIn(found: Omit<SiteData, 'facts'>): Claim['values'] {
  const given: Record<string, unknown> = { ...found, facts: undefined, authors: found.authors?.filter(Boolean) }
  const entries = FIELD_NAMES.flatMap((name) => {
    const { success, output } = v.safeParse(FIELD_SCHEMAS[name], given[name] || undefined)
    return success && !(Array.isArray(output) && output.length === 0) ? [[name, output]] : []
  })
  return Object.fromEntries(entries)
}

export function siteDataClaims(findings: SiteData | undefined, source: string): Claim[] {
  const ranked: [Rank, SiteData | undefined][] = [
    ['preferred', findings],
    ['fallback', findings?.fallback],
  ]
  return ranked.flatMap(([rank, found]) => (found ? { source, rank, values: valuesIn(found) } : []))
}

/** What a site's file says of all its pages: its name, and what on them is not the page's own. */
export function siteWideClaims({ site, context: visit }: MatchedSite): Claim[] {
  const { name, placeholders: stock, neverGuessed: unguessed, links, hasOtherNames, selfHosted: program } = site
  const isList = LISTS.test(links?.[visit.key ?? '']?.kind ?? '')
  const isInner = visit.key !== undefined || (!isHomePage(visit.url) && !hasOtherNames)
  const doubts: SiteHints[] = [
    { placeholders: stock, neverGuessed: unguessed },
    {
      placeholders: isInner ? { title: new RegExp(String.raw`^\W*${name}\W*$`, 'i') } : {},
      neverGuessed: isList ? ['authors', 'published'] : [],
    },
  ]
  const siteName = visit.key || hasOtherNames || program ? undefined : name
  return doubts.map((each) => ({ source: 'site', rank: 'preferred', values: { siteName }, hints: each }))
}

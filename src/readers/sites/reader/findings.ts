import * as v from 'valibot'
import type { Claim, Doubts, Rank } from '../../../model/claim.ts'
import { GIVEN_FIELDS } from '../../../model/given.ts'
import { FIELD_NAMES } from '../../../model/preview.ts'
import { isHomePage } from '../../html/survey/site.ts'
import type { Findings } from '../table/site.ts'
import type { SiteVisit } from './visit.ts'

/** Kinds of link whose pages list other people's work. */
const LISTS = /^(?:Profile|Channel|Artist|Community|Company|Playlist|Folder)$/

/** An API's reply may hold anything, so each value is held to its field's type. */
function valuesIn(found: Omit<Findings, 'facts'>): Claim['values'] {
  const given: Record<string, unknown> = { ...found, facts: undefined, authors: found.authors?.filter(Boolean) }
  const entries = FIELD_NAMES.flatMap((name) => {
    const { success, output } = v.safeParse(GIVEN_FIELDS[name], given[name] || undefined)
    return success && !(Array.isArray(output) && output.length === 0) ? [[name, output]] : []
  })
  return Object.fromEntries(entries)
}

export function claimsOf(findings: Findings | undefined, source: string): Claim[] {
  const ranked: [Rank, Findings | undefined][] = [
    ['ahead', findings],
    ['behind', findings?.otherwise],
  ]
  return ranked.flatMap(([rank, found]) => (found ? { source, rank, values: valuesIn(found) } : []))
}

/** What a site's file says of all its pages: its name, and what on them is not the page's own. */
export function generalClaims({ site, visit }: SiteVisit): Claim[] {
  const { name, stock, unguessed, links, hasOtherNames, program } = site
  const isList = LISTS.test(links?.[visit.key ?? '']?.kind ?? '')
  const isInner = visit.key !== undefined || (!isHomePage(visit.url) && !hasOtherNames)
  const doubts: Doubts[] = [
    { stock, unguessed },
    {
      stock: isInner ? { title: new RegExp(String.raw`^\W*${name}\W*$`, 'i') } : {},
      unguessed: isList ? ['authors', 'published'] : [],
    },
  ]
  const siteName = visit.key || hasOtherNames || program ? undefined : name
  return doubts.map((each) => ({ source: 'site', rank: 'ahead', values: { siteName }, doubts: each }))
}

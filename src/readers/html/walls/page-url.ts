import { decodePercents } from '../../../text/clean.ts'
import { isSameSite } from '../../../text/links/hosts.ts'
import { parseUrl } from '../../../text/links/parse.ts'
import { titleFromUrl } from '../../../text/titles/from-url.ts'
import type { WallResponse } from './checks.ts'
import { urlMatches } from './checks.ts'
import * as patterns from './patterns.ts'

export const redirectUrlsOf = ({ redirects }: WallResponse): URL[] =>
  redirects.flatMap(({ url }) => parseUrl(url) ?? [])

const depthOf = ({ pathname }: URL): number => pathname.split('/').filter(Boolean).length
const plainPath = ({ pathname }: URL): string => pathname.toLowerCase().replace(/\/$/, '')

/** A wall's address mostly carries the way back, as it is or in base64. */
function leadsBackTo(url: URL, earlier: URL): boolean {
  if (earlier.pathname.length < 3 || !url.search) return false
  const query = decodePercents(decodePercents(url.search))
  return query.includes(decodePercents(earlier.pathname)) || query.includes(btoa(earlier.pathname).slice(0, -4) || '\0')
}

/** Whether a redirect went to a wall's own address, and not to the page's, where the wall then stood. */
function isRedirectToWall(from: URL, to: URL): boolean {
  if (plainPath(from) === plainPath(to)) return false
  if (leadsBackTo(to, from)) return true
  const words = titleFromUrl(to).split(' ').length
  if (words <= 3 && urlMatches(to, patterns.WALL_URL)) return true
  return isSameSite(from, to) && words === 1 && depthOf(to) <= Math.min(1, depthOf(from))
}

/** The address of the page behind a wall that may have an address of its own. `hops` are those that redirected. */
export function findUrlBehindWall(served: URL, hops: readonly URL[]): URL {
  const chain = [...hops, served]
  // A check may take several steps, and a short link before it is no part of that.
  const back = hops.findIndex(
    (hop, index) => leadsBackTo(served, hop) && isRedirectToWall(hop, chain[index + 1] ?? served),
  )
  if (back >= 0) return hops[back] ?? served
  let at = hops.length
  while (at > 0 && isRedirectToWall(chain[at - 1] as URL, chain[at] as URL)) at--
  return chain[at] ?? served
}

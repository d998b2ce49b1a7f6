import { decodePercents } from '../../../text/clean.ts'
import { isSameSite } from '../../../text/links/hosts.ts'
import { parseUrl } from '../../../text/links/parse.ts'
import { titleFromUrl } from '../../../text/titles/from-url.ts'
import type { WallResponse } from './checks.ts'
import { urlMatches } from './checks.ts'
import * as patterns from './patterns.ts'
import { CHALLENGE_ADDRESS } from './vendors.ts'

export const redirectUrlsOf = ({ redirects }: WallResponse): URL[] =>
  redirects.flatMap(({ url }) => parseUrl(url) ?? [])

const depthOf = ({ pathname }: URL): number => pathname.split('/').filter(Boolean).length
const plainPath = ({ pathname }: URL): string => pathname.toLowerCase().replace(/\/$/, '')

/** A wall's URL usually has the return path in its query, in plain text or in base64. */
export function leadsBackTo(url: URL, earlier: URL): boolean {
  if (earlier.pathname.length < 3 || !url.search) return false
  const query = decodePercents(decodePercents(url.search))
  return query.includes(decodePercents(earlier.pathname)) || query.includes(btoa(earlier.pathname).slice(0, -4) || '\0')
}

/** Whether a redirect led to a wall's own URL, and not to the page's URL with a wall served in its place. */
function isRedirectToWall(from: URL, to: URL): boolean {
  if (plainPath(from) === plainPath(to)) return false
  if (leadsBackTo(to, from) || CHALLENGE_ADDRESS.test(to.href)) return true
  const words = titleFromUrl(to).split(' ').length
  if (words <= 3 && (urlMatches(to, patterns.WALL_URL) || urlMatches(to, patterns.CHECK_URL))) return true
  return isSameSite(from, to) && words === 1 && depthOf(to) <= Math.min(1, depthOf(from))
}

/** Returns the URL of the page behind a wall, which may have its own URL. `hops` are the URLs that redirected. */
export function findUrlBehindWall(served: URL, hops: readonly URL[]): URL {
  const chain = [...hops, served]
  // A bot check may take several redirects. A short link that comes before them is not part of the check.
  const back = hops.findIndex(
    (hop, index) => leadsBackTo(served, hop) && isRedirectToWall(hop, chain[index + 1] ?? served),
  )
  if (back >= 0) return hops[back] ?? served
  let at = hops.length
  while (at > 0 && isRedirectToWall(chain[at - 1] as URL, chain[at] as URL)) at--
  return chain[at] ?? served
}

import type { Claim } from '../../../model/claim.ts'
import { oembedClaims } from '../../oembed/claims.ts'
import type { OEmbedResult } from '../../oembed/request.ts'
import { bestCandidate, type Reading } from '../../reading.ts'
import { type Run, wants } from '../../run.ts'
import type { PlatformMatch } from '../table/match.ts'
import { fallbackClaim, preferredClaim } from './entry-claims.ts'
import { playerClaims } from './players.ts'

/** What is known of a link beside its page. */
export interface LinkInfo {
  match?: PlatformMatch
  answer?: OEmbedResult
  hasNoPlayer?: boolean
}

/** A shell's heading is the site's, as a rule. */
export const hasOwnTitle = (reading: Reading, run: Run): boolean =>
  !['url', 'heading'].includes(bestCandidate('title', reading, run)?.source ?? 'url')

/** All that the table and the provider say about a reading, in order of trust. */
export function embedClaims(reading: Reading, { match, answer, hasNoPlayer }: LinkInfo, run: Run): Claim[] {
  const { settings } = run
  const links: Claim[] = match?.links
    ? [{ source: 'platform', rank: 'preferred', values: {}, extras: { platform: match.links } }]
    : []
  if (settings.embedFrom === 'page' || (reading.isGone && !answer)) return links
  const isFile = !reading.page && reading.mime !== 'text/html'
  const hasTitle = (match || answer) !== undefined && hasOwnTitle(reading, run)
  const claims = [
    ...(match ? [preferredClaim(match, settings, reading.page)] : []),
    ...(answer ? oembedClaims(answer, reading.page, hasTitle) : []),
    ...(wants(run, 'embed') && !hasNoPlayer ? playerClaims(match, answer, run) : []),
    ...(match ? [fallbackClaim(match, settings, hasTitle)] : []),
  ]
  // A file's own bytes know it best.
  return [...links, ...(isFile ? claims.map((claim): Claim => ({ ...claim, rank: 'fallback' })) : claims)]
}

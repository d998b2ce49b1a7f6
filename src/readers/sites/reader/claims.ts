import type { Claim } from '../../../model/claim.ts'
import type { FieldName, FieldValues } from '../../../model/preview.ts'
import { webUrl } from '../../../text/links/parse.ts'
import { isHomePage } from '../../html/layout/site.ts'
import { oembedClaims } from '../../oembed/claims.ts'
import type { OEmbedResult } from '../../oembed/request.ts'
import { bestCandidate, type Reading } from '../../reading.ts'
import { type Run, wants } from '../../run.ts'
import type { PlatformMatch } from '../table/match.ts'
import { fallbackClaim, preferredClaim } from './entry-claims.ts'
import { playerClaims } from './players.ts'

/** What the platform table and the oEmbed provider know about a link. */
export interface LinkInfo {
  match?: PlatformMatch
  answer?: OEmbedResult
  hasNoPlayer?: boolean
}

/** Whether the page declares a title. A heading does not count, because an app shell's is usually the site's name. */
export const hasOwnTitle = (reading: Reading, run: Run): boolean =>
  !['url', 'heading'].includes(bestCandidate('title', reading, run)?.source ?? 'url')

/** Whether the page alone gives a card: a title of its own, with a description or an image if either is wanted. */
export function givesCard(reading: Reading, run: Run): boolean {
  const best = <Name extends FieldName>(name: Name): FieldValues[Name] | undefined =>
    bestCandidate(name, reading, run)?.value
  if (!reading.page || !hasOwnTitle(reading, run)) return false
  // Platforms often send servers a shell with the tags of their home page.
  const declaredUrl = webUrl(reading.page.meta('og:url')[0])
  const isShell = best('title') === best('siteName') || (declaredUrl && isHomePage(declaredUrl))
  if (isShell && !isHomePage(reading.url)) return false
  const details = (['description', 'image'] as const).filter((name) => wants(run, name))
  return details.length === 0 || details.some(best)
}

/** Returns the claims of the platform table and the oEmbed provider, in order of trust. */
export function embedClaims(reading: Reading, { match, answer, hasNoPlayer }: LinkInfo, run: Run): Claim[] {
  const { settings, plan } = run
  const links: Claim[] = match?.links
    ? [{ source: 'platform', rank: 'preferred', values: {}, extras: { platform: match.links } }]
    : []
  if (!plan.usesSites || (reading.isGone && !answer)) return links
  const isFile = !reading.page && reading.mime !== 'text/html'
  const hasTitle = (match || answer) !== undefined && hasOwnTitle(reading, run)
  const claims = [
    ...(match ? [preferredClaim(match, settings, reading.page)] : []),
    ...(answer ? oembedClaims(answer, reading.page, hasTitle) : []),
    ...(wants(run, 'embed') && !hasNoPlayer ? playerClaims(match, answer, run) : []),
    ...(match ? [fallbackClaim(match, settings, hasTitle)] : []),
  ]
  // A file's own metadata outranks what the table or a provider says about it.
  return [...links, ...(isFile ? claims.map((claim): Claim => ({ ...claim, rank: 'fallback' })) : claims)]
}

/** Makes a page with `twitter:card=player` a video even if it is mainly text, as social feeds do. */
export function playerCardClaims(reading: Reading, run: Run): Claim[] {
  const isPlayerCard =
    reading.page?.meta('twitter:card').some((card) => card.trim().toLowerCase() === 'player') &&
    bestCandidate('kind', reading, run)?.value === 'page' &&
    bestCandidate('embed', reading, run)?.value.src
  return isPlayerCard ? [{ source: 'twitter:card', rank: 'preferred', values: { kind: 'video' } }] : []
}

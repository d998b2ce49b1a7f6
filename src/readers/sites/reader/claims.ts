import type { Claim } from '../../../model/claim.ts'
import { embedOf, oembedClaims } from '../../oembed/claims.ts'
import type { Answer } from '../../oembed/request.ts'
import type { Reading } from '../../reading.ts'
import { leadingCandidate } from '../../reading.ts'
import { type Run, wants } from '../../run.ts'
import type { Match } from '../table/match.ts'
import { DEFAULT_EMBED_HOST, fallbackClaim, knownClaim, playerOf, withPageValues } from './entry-claims.ts'

/**
 * A known provider's markup, then the table's player, then a discovered video, then the page's tags. Any other
 * discovered frame is last: as a rule it is a blog's card for the post.
 */
function playerClaims(match: Match | undefined, answer: Answer | undefined, run: Run): Claim[] {
  const { settings } = run
  if (!wants(run, 'embed')) return []
  const provided = answer && embedOf(answer, settings)
  // A provider is not told the start time, so only the table's player has it.
  const tableLeads = match?.values.start !== undefined || !answer?.isKnown || !provided
  const player = match && playerOf(match, settings, match.values.start ? provided : undefined)
  if (player && tableLeads && !settings.embedHost && String(match.entry.player?.src).includes('{embedHost}')) {
    const message = `The ${match.entry.name} player will play on ${DEFAULT_EMBED_HOST} only. Set embedHost to the host that will show it.`
    run.warnings.push({ code: 'embed_host', message })
  }
  const claims: Claim[] = [
    {
      source: 'oembed',
      rank: answer?.isKnown || answer?.oembed.type === 'video' ? 'ahead' : 'behind',
      values: { embed: provided },
    },
    { source: `platform:${match?.key}`, rank: 'ahead', values: { embed: player } },
  ]
  return tableLeads ? claims.reverse() : claims
}

/** All that the table and the provider say about a reading, in order of trust. */
export function embedClaims(reading: Reading, found: Match | undefined, answer: Answer | undefined, run: Run): Claim[] {
  const match = found && withPageValues(found, reading.page)
  const { settings } = run
  const links: Claim[] = match?.links
    ? [{ source: 'platform', rank: 'ahead', values: {}, extras: { platform: match.links } }]
    : []
  if (settings.embedFrom === 'page' || (reading.isGone && !answer)) return links
  const isFile = !reading.page && reading.claims.length > 0
  const titleSource = (): string | undefined => leadingCandidate('title', reading, run)?.source
  const hasTitle = (match || answer) !== undefined && !['url', 'heading'].includes(titleSource() ?? 'url')
  const claims = [
    ...(match ? [knownClaim(match, settings, reading.page)] : []),
    ...(answer ? oembedClaims(answer, reading.page, hasTitle) : []),
    ...playerClaims(match, answer, run),
    ...(match ? [fallbackClaim(match, settings, hasTitle)] : []),
  ]
  // A file's own bytes know it best.
  return [...links, ...(isFile ? claims.map((claim): Claim => ({ ...claim, rank: 'behind' })) : claims)]
}

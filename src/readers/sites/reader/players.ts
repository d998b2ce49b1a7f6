import type { Claim } from '../../../model/claim.ts'
import { createOEmbedEmbed } from '../../oembed/claims.ts'
import type { Size } from '../../oembed/frame.ts'
import type { OEmbedResult } from '../../oembed/request.ts'
import type { Run } from '../../run.ts'
import type { PlatformMatch } from '../table/match.ts'
import { createPlayer, DEFAULT_EMBED_HOST } from '../table/templates.ts'

/** YouTube's oEmbed player is at most this many pixels on a side, unless the request asks for a size. */
const MAX_DEFAULT_SIDE = 200

/**
 * Returns the provider's size, unless it is a tiny default. In that case the entry's size is used with the provider's
 * aspect ratio, so that a vertical video stays vertical.
 */
function choosePlayerSize({ size }: OEmbedResult, { entry }: PlatformMatch): Size {
  const { width = 0, height = 0 } = size
  const { width: tableWidth = 0, height: tableHeight = 0 } = entry.player ?? {}
  if (entry.media !== 'video' || !width || !height || !tableWidth || Math.max(width, height) > MAX_DEFAULT_SIDE)
    return size
  const scaled = (Math.min(width, height) / Math.max(width, height)) * tableWidth
  // The provider's sizes are rounded (200 × 113 means 16:9), so a near miss snaps to the entry's height.
  const shortSide = Math.abs(scaled - tableHeight) < 4 ? tableHeight : Math.round(scaled)
  return width >= height ? { width: tableWidth, height: shortSide } : { width: shortSide, height: tableWidth }
}

/**
 * Returns the claims for `embed`. The order of preference is:
 *
 * 1. A trusted oEmbed provider's markup.
 * 2. The platform table's player.
 * 3. A video from a discovered oEmbed endpoint.
 * 4. The page's own tags.
 * 5. Any other frame from a discovered endpoint, which is usually just a blog's card for the post.
 */
export function playerClaims(match: PlatformMatch | undefined, response: OEmbedResult | undefined, run: Run): Claim[] {
  const { settings, plan } = run
  const size = match && response?.markup?.frame && choosePlayerSize(response, match)
  const provided =
    response &&
    createOEmbedEmbed(response, settings, response.isTrusted ? { ...size, needs: match?.entry.player?.needs } : {})
  // The oEmbed request omits the link's start time, so only the table's player can start there.
  const prefersTable =
    match?.values.start !== undefined || !response?.isTrusted || !provided || (plan.prefersFrames && !provided.src)
  const player = match && createPlayer(match, settings, match.values.start && size?.height ? size : undefined)
  if (player && prefersTable && !settings.embedHost && String(match.entry.player?.src).includes('{embedHost}')) {
    const message = `The ${match.entry.name} player will play on ${DEFAULT_EMBED_HOST} only. Set embedHost to the host that will show it.`
    run.warnings.push({ code: 'embed_host', leaves: 'complete', message })
  }
  const claims: Claim[] = [
    {
      source: 'oembed',
      rank: response?.isTrusted || response?.oembed.type === 'video' ? 'preferred' : 'fallback',
      values: { embed: provided },
    },
    { source: `platform:${match?.key}`, rank: 'preferred', values: { embed: player } },
  ]
  return prefersTable ? claims.reverse() : claims
}

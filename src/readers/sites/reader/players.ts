import type { Claim } from '../../../model/claim.ts'
import { createOEmbedEmbed } from '../../oembed/claims.ts'
import type { Size } from '../../oembed/frame.ts'
import type { OEmbedResult } from '../../oembed/request.ts'
import type { Run } from '../../run.ts'
import type { PlatformMatch } from '../table/match.ts'
import { createPlayer, DEFAULT_EMBED_HOST } from '../table/templates.ts'

/** YouTube's provider gives no more than this where it is not told a size. */
const DEFAULT_SIDE = 200

/** The provider's size. Of a default one only the shape is kept, which tells an upright video. */
function sizeOf({ size }: OEmbedResult, { entry }: PlatformMatch): Size {
  const { width = 0, height = 0 } = size
  const { width: side = 0, height: lesser = 0 } = entry.player ?? {}
  if (entry.media !== 'video' || !width || !height || !side || Math.max(width, height) > DEFAULT_SIDE) return size
  const scaled = (Math.min(width, height) / Math.max(width, height)) * side
  // 200 × 113 is 16:9, rounded.
  const other = Math.abs(scaled - lesser) < 4 ? lesser : Math.round(scaled)
  return width >= height ? { width: side, height: other } : { width: other, height: side }
}

/**
 * A known provider's markup, then the table's player, then a discovered video, then the page's tags. Any other
 * discovered frame is last: as a rule it is a blog's card for the post.
 */
export function playerClaims(match: PlatformMatch | undefined, answer: OEmbedResult | undefined, run: Run): Claim[] {
  const { settings } = run
  const size = match && answer?.markup?.frame && sizeOf(answer, match)
  const provided =
    answer &&
    createOEmbedEmbed(answer, settings, answer.isTrusted ? { ...size, needs: match?.entry.player?.needs } : {})
  // A provider is not told the start time, so only the table's player has it.
  const tableLeads = match?.values.start !== undefined || !answer?.isTrusted || !provided
  const player = match && createPlayer(match, settings, match.values.start && size?.height ? size : undefined)
  if (player && tableLeads && !settings.embedHost && String(match.entry.player?.src).includes('{embedHost}')) {
    const message = `The ${match.entry.name} player will play on ${DEFAULT_EMBED_HOST} only. Set embedHost to the host that will show it.`
    run.warnings.push({ code: 'embed_host', message })
  }
  const claims: Claim[] = [
    {
      source: 'oembed',
      rank: answer?.isTrusted || answer?.oembed.type === 'video' ? 'preferred' : 'fallback',
      values: { embed: provided },
    },
    { source: `platform:${match?.key}`, rank: 'preferred', values: { embed: player } },
  ]
  return tableLeads ? claims.reverse() : claims
}

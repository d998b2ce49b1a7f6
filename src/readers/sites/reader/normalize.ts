import type { Claim } from '../../../model/claim.ts'
import type { Embed } from '../../../model/embeds.ts'
import type { Settings } from '../../../model/options/index.ts'
import type { Diagnostic } from '../../../model/warnings.ts'
import { createFrameEmbed } from '../../oembed/frame.ts'
import { sanitizeMarkup } from '../../oembed/sanitize.ts'
import { matchLink, type PlatformMatch } from '../table/match.ts'
import { builtInTable } from '../table/table.ts'
import { createPlayer } from '../table/templates.ts'
import { parseUserTable } from '../table/user-table.ts'
import { fallbackClaim, preferredClaim } from './entry-claims.ts'

/** Finds a link's platform entry for `normalize`, which is synchronous and so cannot read a platform file. */
export function findPlatformMatchSync(
  url: URL,
  { platforms, builtInPlatforms }: Settings,
  warnings: Diagnostic[],
): PlatformMatch | undefined {
  if (typeof platforms === 'object')
    return matchLink(parseUserTable(platforms, 'the option "platforms"', builtInPlatforms), url)
  if (platforms)
    warnings.push({
      code: 'invalid_value',
      leaves: 'complete',
      message: 'normalize cannot read files. Pass the table itself as "platforms", not its path.',
    })
  return builtInPlatforms ? matchLink(builtInTable(), url) : undefined
}

/** Returns the claims that a platform entry can make from the URL alone, without a page. */
export function tableClaims(match: PlatformMatch, settings: Settings): Claim[] {
  const player: Claim = {
    source: `platform:${match.key}`,
    rank: 'preferred',
    values: { embed: createPlayer(match, settings) },
  }
  return [preferredClaim(match, settings, undefined), player, fallbackClaim(match, settings, false)]
}

/**
 * Restores a stored player's permissions. The permissions written in stored markup are not trusted, but a frame on the
 * same origin as the entry's player receives those that the entry lists in `needs`.
 */
export function withPlayerPermissions(embed: Embed, { entry }: PlatformMatch): Embed {
  const { src, needs } = entry.player ?? {}
  const { frame } = needs && embed.src ? sanitizeMarkup(embed.html) : {}
  const originPattern = (template: string): RegExp =>
    new RegExp(
      `^${/^https:\/\/[^/]+/
        .exec(template)?.[0]
        .replaceAll('.', '\\.')
        .replace(/\{\w+\}/, '[\\w-]+')}/`,
    )
  const isOnPlayerOrigin = frame && [src ?? []].flat().some((template) => originPattern(template).test(frame.src))
  return (isOnPlayerOrigin && createFrameEmbed({ ...frame, needs }, {})) || embed
}

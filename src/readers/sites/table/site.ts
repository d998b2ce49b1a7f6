import type { Claim } from '../../../model/claim.ts'
import type { Reading } from '../../reading.ts'
import type { Run } from '../../run.ts'
import type { Match, PlatformEntry } from './match.ts'

type Shared = 'name' | 'icon' | 'color' | 'domains'

/** One kind of link. It has the site's name, icon, colour and domains, unless it gives its own. */
type Link = Omit<PlatformEntry, Shared> &
  Partial<Pick<PlatformEntry, Shared>> &
  Required<Pick<PlatformEntry, 'samples'>>

/** All that is known of one site. */
export interface Site extends Pick<PlatformEntry, Shared> {
  /** By the key that `preview.platform` and users' own tables know it by. They are tried in order. */
  links: Record<string, Link>
  /** Finds what data cannot say, in the page or through `run.sideFetcher`. Its claims go before those of `links`. */
  read?(match: Match, reading: Reading, run: Run): Claim[] | Promise<Claim[]>
}

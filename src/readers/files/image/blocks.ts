import type { Facts } from '../facts.ts'
import type { ReadAt } from './directory.ts'

/** The metadata that an image's container holds, not yet parsed. */
export interface Blocks {
  exif?: ReadAt
  iptc?: Uint8Array
  xmp?: Uint8Array
  /** What did not fit in a JPEG's one segment. */
  moreXmp?: Uint8Array
  /** From the format's own tags. */
  own?: Facts
}

/** No sound block is larger. */
export const MAX_BLOCK = 256 * 1024

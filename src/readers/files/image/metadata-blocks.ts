import type { Facts } from '../facts.ts'
import type { TiffReader } from './ifd.ts'

/** The metadata that an image's container holds, not yet parsed. */
export interface MetadataBlocks {
  exif?: TiffReader
  iptc?: Uint8Array
  xmp?: Uint8Array
  /** What did not fit in a JPEG's one segment. */
  extendedXmp?: Uint8Array
  /** From the format's own tags. */
  native?: Facts
}

/** No sound block is larger. */
export const MAX_METADATA_BYTES = 256 * 1024

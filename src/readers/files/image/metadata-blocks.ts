import type { Facts } from '../facts.ts'
import type { TiffReader } from './ifd.ts'

/** The unparsed metadata blocks from an image's container. */
export interface MetadataBlocks {
  exif?: TiffReader
  iptc?: Uint8Array
  xmp?: Uint8Array
  /** The XMP that did not fit in a single JPEG segment. */
  extendedXmp?: Uint8Array
  /** The facts from the format's own tags. */
  native?: Facts
}

/** No legitimate metadata block is larger than this. */
export const MAX_METADATA_BYTES = 256 * 1024

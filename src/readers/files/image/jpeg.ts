import { latin1, viewOf } from '../bytes/binary.ts'
import { corruptError, truncatedError } from '../bytes/errors.ts'
import { throwIfTruncated } from '../bytes/truncation.ts'
import type { FileJob } from '../facts.ts'
import { createExifReader } from './exif.ts'
import { MAX_METADATA_BYTES, type MetadataBlocks } from './metadata-blocks.ts'

const XMP = 'http://ns.adobe.com/xap/1.0/\0'
const EXTENDED_XMP = 'http://ns.adobe.com/xmp/extension/\0'
/** The identifier is followed by a digest, the total length and this part's offset. */
const EXTENDED_XMP_HEADER = EXTENDED_XMP.length + 40
const MARKER = { scan: 0xda, app1: 0xe1, app13: 0xed }

const isStartOfFrame = (marker: number): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker)

/**
 * Whether the bytes look like entropy-coded scan data, in which each 0xff is escaped. A file that ends in scan data is
 * truncated. A missing end marker proves nothing, because phones append a video or a depth map after it.
 */
const looksLikeScanData = (bytes: string): boolean =>
  bytes.includes('\xff\0') && !/\xff[^\0\xc4\xd0-\xd7\xda\xdd\xff]/.test(bytes)

/** Collects one part of the extended XMP. A large packet is a phone's depth map, and is skipped. */
async function readExtendedXmp(
  { file }: FileJob,
  blocks: MetadataBlocks,
  start: number,
  length: number,
): Promise<void> {
  const header = viewOf(await file.readExactly(start + EXTENDED_XMP_HEADER - 8, 8))
  const [whole, offset] = [header.getUint32(0), header.getUint32(4)]
  if (whole > MAX_METADATA_BYTES / 2 || length < EXTENDED_XMP_HEADER) return
  blocks.extendedXmp ??= new Uint8Array(whole)
  const part = await file.readExactly(start + EXTENDED_XMP_HEADER, length - EXTENDED_XMP_HEADER)
  if (offset + part.length <= blocks.extendedXmp.length) blocks.extendedXmp.set(part, offset)
}

/** Reads the segments before the image data, skipping those that a preview does not need. */
export async function readJpeg(job: FileJob, blocks: MetadataBlocks): Promise<void> {
  const { file, facts } = job
  if (latin1(await file.readExactly(0, 2)) !== '\xff\xd8') throw corruptError()
  let at = 2
  for (;;) {
    const header = viewOf(await file.readExactly(at, 4))
    const marker = header.getUint8(1)
    // Skip padding and stray bytes, as decoders do.
    if (header.getUint8(0) !== 0xff || marker === 0xff || marker === 0) {
      at++
      continue
    }
    if (marker === MARKER.scan) break
    const [start, length] = [at + 4, header.getUint16(2) - 2]
    if (isStartOfFrame(marker)) {
      const frame = viewOf(await file.readExactly(start, 5))
      facts.height = frame.getUint16(1)
      facts.width = frame.getUint16(3)
    } else if (marker === MARKER.app1) {
      const label = latin1(await file.readUpTo(start, EXTENDED_XMP.length))
      if (label.startsWith('Exif\0')) blocks.exif ??= createExifReader(await file.readExactly(start, length))
      if (label.startsWith(XMP)) blocks.xmp ??= (await file.readExactly(start, length)).subarray(XMP.length)
      if (label === EXTENDED_XMP && !job.measureOnly) await readExtendedXmp(job, blocks, start, length)
    } else if (marker === MARKER.app13) {
      const resources = await file.readExactly(start, length)
      if (!blocks.iptc || latin1(resources).includes('8BIM\x04\x04')) blocks.iptc = resources
    }
    at = start + length
  }
  if (!file.isFullyRead) await throwIfTruncated(job, looksLikeScanData)
  else if (!latin1(file.head, at).includes('\xff\xd9')) throw truncatedError()
}

import { imageMeta } from 'image-meta'
import { latin1, viewOf } from '../bytes/binary.ts'
import { boxesIn, findBox, readBoxContent } from '../containers/boxes.ts'
import { type FileJob, fillMissing } from '../facts.ts'
import { createExifReader } from './exif.ts'
import { MAX_METADATA_BYTES, type MetadataBlocks } from './metadata-blocks.ts'

const UUID_BYTES = 16
/** Each UUID is identified by its first four bytes. */
const UUIDS = { xmp: '\xbe\x7a\xcf\xcb', exif: 'JpgT', iptc: '\x33\xc7\xa4\xd2' }
const CODESTREAM_BOX = /^(?:jp2c|jxl[cp])$/

/** Reads JPEG 2000 and JPEG XL. Both use boxes like MP4, unless the file is a bare codestream. */
export async function readJp2OrJxl({ file, facts, mime, measureOnly }: FileJob, blocks: MetadataBlocks): Promise<void> {
  if (mime === 'image/jxl') {
    const { width, height } = imageMeta(file.head)
    // The codestream's own orientation takes precedence over EXIF.
    fillMissing(facts, { width, height, orientation: 1 })
    if (file.head[0] === 0xff) return
  }
  for await (const box of boxesIn(file)) {
    if (box.end !== Number.POSITIVE_INFINITY) file.requireLength(box.end)
    if (box.end === Number.POSITIVE_INFINITY || (CODESTREAM_BOX.test(box.type) && !file.isFullyRead)) return
    const header = /^jp[2x]h$/.test(box.type) ? await findBox(file, box, 'ihdr') : undefined
    const dimensions = header && viewOf(await readBoxContent(file, header, 8))
    if (dimensions) fillMissing(facts, { height: dimensions.getUint32(0), width: dimensions.getUint32(4) })
    if (measureOnly || !['xml ', 'Exif', 'uuid'].includes(box.type)) continue

    const content = await readBoxContent(file, box, MAX_METADATA_BYTES)
    const uuid = box.type === 'uuid' && latin1(content, 0, 4)
    if (box.type === 'Exif') blocks.exif ??= createExifReader(content.subarray(4 + viewOf(content).getUint32(0)))
    else if (uuid === UUIDS.exif) blocks.exif ??= createExifReader(content.subarray(UUID_BYTES))
    else if (uuid === UUIDS.iptc) blocks.iptc ??= content.subarray(UUID_BYTES)
    else if (uuid === UUIDS.xmp) blocks.xmp = content.subarray(UUID_BYTES)
    else if (!uuid) blocks.xmp ??= content
  }
}

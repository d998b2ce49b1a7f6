import { bigEndian, latin1 } from '../bytes/binary.ts'
import { corruptError } from '../bytes/errors.ts'
import { SMALL_IMAGE_BYTES } from '../cover.ts'
import { type FileJob, fillMissing } from '../facts.ts'
import { createExifReader } from './exif.ts'
import { MAX_METADATA_BYTES, type MetadataBlocks } from './metadata-blocks.ts'

const HEADER = 26
const RESOURCE = { iptc: 0x404, thumbnail: 0x40c, exif: 0x422, xmp: 0x424 }
const THUMBNAIL_HEADER = 28

/** Reads the image resources of a Photoshop file, which come before its layers. */
export async function readPsd({ file, facts, measureOnly }: FileJob, blocks: MetadataBlocks): Promise<void> {
  const number = async (at: number, width = 4): Promise<number> => bigEndian(await file.readExactly(at, width))
  if (latin1(await file.readExactly(0, 4)) !== '8BPS') throw corruptError()
  fillMissing(facts, { height: await number(14), width: await number(18) })
  if (measureOnly) return
  const section = HEADER + 4 + (await number(HEADER))
  const end = section + 4 + (await number(section))
  for (let at = section + 4; at + 12 <= end; ) {
    const id = await number(at + 4, 2)
    // A resource's name and content are each padded to an even length.
    const start = at + 6 + (((await number(at + 6, 1)) + 2) & ~1) + 4
    const length = await number(start - 4)
    at = start + length + (length % 2)
    if (!Object.values(RESOURCE).includes(id)) continue
    // Edit history can make the XMP very large. It comes after the useful properties, so it is safe to cut off.
    const content = await file.readExactly(start, Math.min(length, MAX_METADATA_BYTES))
    if (id === RESOURCE.iptc) blocks.iptc = content
    else if (id === RESOURCE.xmp) blocks.xmp = content
    else if (id === RESOURCE.exif) blocks.exif = createExifReader(content)
    else if (length <= SMALL_IMAGE_BYTES) facts.embeddedImage = content.subarray(THUMBNAIL_HEADER)
  }
  // Photoshop stores the pixels as they are displayed, so the EXIF orientation does not apply.
  facts.orientation = 1
  file.requireLength(end)
}

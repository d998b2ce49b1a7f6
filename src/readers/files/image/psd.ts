import { bigEndian, latin1 } from '../bytes/binary.ts'
import { corrupt } from '../bytes/failures.ts'
import { SMALL_PICTURE } from '../cover.ts'
import { fill, type Job } from '../facts.ts'
import { type Blocks, MAX_BLOCK } from './blocks.ts'
import { readerOf } from './exif.ts'

const HEADER = 26
const RESOURCE = { iptc: 0x404, thumbnail: 0x40c, exif: 0x422, xmp: 0x424 }
const THUMBNAIL_HEADER = 28

/** Photoshop's resources come before its layers. */
export async function readPsd({ file, facts, measureOnly }: Job, blocks: Blocks): Promise<void> {
  const number = async (at: number, width = 4): Promise<number> => bigEndian(await file.exactly(at, width))
  if (latin1(await file.exactly(0, 4)) !== '8BPS') throw corrupt()
  fill(facts, { height: await number(14), width: await number(18) })
  if (measureOnly) return
  const section = HEADER + 4 + (await number(HEADER))
  const end = section + 4 + (await number(section))
  for (let at = section + 4; at + 12 <= end; ) {
    const id = await number(at + 4, 2)
    // Its name is padded to an even length, and so is its content.
    const start = at + 6 + (((await number(at + 6, 1)) + 2) & ~1) + 4
    const length = await number(start - 4)
    at = start + length + (length % 2)
    if (!Object.values(RESOURCE).includes(id)) continue
    // The history of a much-edited file swells its XMP, but comes after the rest.
    const content = await file.exactly(start, Math.min(length, MAX_BLOCK))
    if (id === RESOURCE.iptc) blocks.iptc = content
    else if (id === RESOURCE.xmp) blocks.xmp = content
    else if (id === RESOURCE.exif) blocks.exif = readerOf(content)
    else if (length <= SMALL_PICTURE) facts.picture = content.subarray(THUMBNAIL_HEADER)
  }
  // Its pixels are stored as they are shown.
  facts.orientation = 1
  file.mustReach(end)
}

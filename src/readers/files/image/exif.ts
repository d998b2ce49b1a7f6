import { utf8 } from '../bytes/binary.ts'
import { SMALL_IMAGE_BYTES } from '../cover.ts'
import { type Facts, listOf, splitNames } from '../facts.ts'
import { Ifd, type TiffReader } from './ifd.ts'

export const TAG = {
  newSubfileType: 0xfe,
  width: 0x100,
  height: 0x101,
  compression: 0x103,
  photometricInterpretation: 0x106,
  description: 0x10e,
  stripOffsets: 0x111,
  orientation: 0x112,
  stripByteCounts: 0x117,
  modified: 0x132,
  artist: 0x13b,
  tileOffsets: 0x144,
  tileByteCounts: 0x145,
  subIfds: 0x14a,
  jpegTables: 0x15b,
  thumbnailStart: 0x201,
  thumbnailLength: 0x202,
  xmp: 0x2bc,
  iptc: 0x83bb,
  photoshop: 0x8649,
  exifIfd: 0x8769,
  taken: 0x9003,
  digitised: 0x9004,
  modifiedOffset: 0x9010,
  takenOffset: 0x9011,
  digitisedOffset: 0x9012,
  windowsTitle: 0x9c9b,
  windowsComment: 0x9c9c,
  windowsAuthor: 0x9c9d,
  windowsKeywords: 0x9c9e,
  title: 0xa436,
  dngVersion: 0xc612,
} as const

/** Matches the default descriptions that cameras write. */
const DEFAULT_DESCRIPTION =
  /^(?:[A-Z ]{0,30}(?:DIGITAL CAMERA|DSC)|default|Exif_JPEG_\w+|DCIM[\\/].*|<[^>]*Samsung.*>)$/

/** Fills `facts` as it goes, because editors often corrupt the later offsets and reading may fail partway. */
export async function readExif(read: TiffReader, facts: Facts): Promise<void> {
  const main = await Ifd.readFirst(read)
  const orientation = await main.number(TAG.orientation)
  if (orientation && orientation <= 8) facts.orientation = orientation
  const description = await main.text(TAG.description)
  facts.title = await main.text(TAG.windowsTitle, true)
  facts.description =
    description && !DEFAULT_DESCRIPTION.test(description.slice(0, 200))
      ? description
      : await main.text(TAG.windowsComment, true)
  facts.authors = splitNames((await main.text(TAG.artist)) ?? (await main.text(TAG.windowsAuthor, true)))
  facts.keywords = listOf(await main.text(TAG.windowsKeywords, true))

  const { value: exifIfd } = await main.subIfds(TAG.exifIfd).next()
  const readDate = async (from: Ifd | undefined, tag: number, offsetTag: number): Promise<string | undefined> => {
    const time = await from?.text(tag)
    return time && /^[12]/.test(time) ? time + ((await exifIfd?.text(offsetTag)) ?? '') : undefined
  }
  facts.title ??= await exifIfd?.text(TAG.title)
  facts.published =
    (await readDate(exifIfd, TAG.taken, TAG.takenOffset)) ??
    (await readDate(main, TAG.taken, TAG.takenOffset)) ??
    (await readDate(exifIfd, TAG.digitised, TAG.digitisedOffset))
  facts.modified = await readDate(main, TAG.modified, TAG.modifiedOffset)

  const thumbnail = await main.next()
  const [start, length] = [await thumbnail?.number(TAG.thumbnailStart), await thumbnail?.number(TAG.thumbnailLength)]
  if (start && length && length <= SMALL_IMAGE_BYTES) facts.embeddedImage = await read(start, length)
}

export const createExifReader = (block: Uint8Array): TiffReader => {
  const tiff = utf8(block.subarray(0, 4)) === 'Exif' ? block.subarray(6) : block
  return async (start, length) => tiff.subarray(start, start + length)
}

import { corruptError, ifWithinLimits } from '../bytes/errors.ts'
import { canScale, MAX_UNSCALED_BYTES, SMALL_IMAGE_BYTES } from '../cover.ts'
import { type FileJob, fillMissing } from '../facts.ts'
import { TAG } from './exif.ts'
import { Ifd } from './ifd.ts'
import type { MetadataBlocks } from './metadata-blocks.ts'

const REDUCED_RESOLUTION_FLAG = 1
const JPEG_COMPRESSIONS = [6, 7]
/** RGB and YCbCr. This excludes raw sensor data. */
const DISPLAYABLE_COLOUR_SPACES = [2, 6]
/** A file up to this size is read whole, to make a thumbnail that browsers can show. */
const MAX_CONVERTED_BYTES = 256 * 1024

/** Reads TIFF, BigTIFF and TIFF-based camera raw files. In a raw file, the first image is usually a small preview. */
export async function readTiff(job: FileJob, blocks: MetadataBlocks): Promise<void> {
  const { file, facts } = job
  blocks.exif = (start, length) => file.readExactly(start, length)
  const first = await Ifd.readFirst(blocks.exif)
  if (first.has(TAG.dngVersion)) facts.mime = 'image/x-adobe-dng'

  const images = [first]
  let main = first
  try {
    for await (const image of first.subIfds(TAG.subIfds)) {
      images.push(image)
      if (await isBetterMainImage(image, main)) main = image
    }
  } finally {
    fillMissing(facts, { width: await main.number(TAG.width), height: await main.number(TAG.height) })
  }
  if (!facts.width) throw corruptError()
  if (!job.measureOnly) {
    blocks.xmp = await first.bytes(TAG.xmp)
    blocks.iptc = (await first.bytes(TAG.iptc)) ?? (await first.bytes(TAG.photoshop))
    await readPreview(job, images).catch(() => {})
  }
  if (!file.isFullyRead && !file.supportsRanges) return
  const [start, length] = [
    await ifWithinLimits(main.number(main.has(TAG.tileOffsets) ? TAG.tileOffsets : TAG.stripOffsets)),
    await ifWithinLimits(main.number(main.has(TAG.tileOffsets) ? TAG.tileByteCounts : TAG.stripByteCounts)),
  ]
  file.requireLength((start ?? 0) + (length ?? 0))
}

const isReduced = async (image: Ifd): Promise<boolean> =>
  (((await image.number(TAG.newSubfileType)) ?? 0) & REDUCED_RESOLUTION_FLAG) > 0

async function isBetterMainImage(image: Ifd, than: Ifd): Promise<boolean> {
  const [width = 0, other = 0] = [await image.number(TAG.width), await than.number(TAG.width)]
  return width > other && ((await isReduced(than)) || !(await isReduced(image)))
}

/** Returns the location of the image if it is stored as a complete JPEG file. */
async function locateJpeg(image: Ifd): Promise<{ start?: number; length?: number }> {
  if (image.has(TAG.thumbnailStart))
    return { start: await image.number(TAG.thumbnailStart), length: await image.number(TAG.thumbnailLength) }
  const isJpeg =
    JPEG_COMPRESSIONS.includes((await image.number(TAG.compression)) ?? 0) &&
    DISPLAYABLE_COLOUR_SPACES.includes((await image.number(TAG.photometricInterpretation)) ?? 0) &&
    !image.has(TAG.jpegTables) &&
    (await image.number(TAG.stripOffsets, 1)) === undefined
  return isJpeg ? { start: await image.number(TAG.stripOffsets), length: await image.number(TAG.stripByteCounts) } : {}
}

async function readPreview(job: FileJob, images: Ifd[]): Promise<void> {
  const { file, facts, mime } = job
  const isSmall = (file.size ?? Number.POSITIVE_INFINITY) <= MAX_CONVERTED_BYTES
  if (isSmall && (facts.mime ?? mime) === 'image/tiff' && (await canScale(job))) {
    facts.embeddedImage = await file.readUpTo(0, MAX_CONVERTED_BYTES)
    return
  }
  const previews: { start: number; length: number }[] = []
  for (const image of images) {
    const { start, length } = await locateJpeg(image)
    if (start && length && length <= MAX_UNSCALED_BYTES) previews.push({ start, length })
  }
  previews.sort((a, b) => a.length - b.length)
  const best = previews.findLast(({ length }) => length <= SMALL_IMAGE_BYTES) ?? previews[0]
  if (best) facts.embeddedImage = await file.readExactly(best.start, best.length)
}

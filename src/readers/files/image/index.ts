import { imageMeta } from 'image-meta'
import { latin1, viewOf } from '../bytes/binary.ts'
import { corruptError, ReadLimitError } from '../bytes/errors.ts'
import { SMALL_FILE_BYTES } from '../bytes/file-bytes.ts'
import { throwIfTruncated } from '../bytes/truncation.ts'
import { chunksIn } from '../containers/riff.ts'
import { applyOrientation } from '../embedded-image.ts'
import { type Facts, type FileJob, fillMissing } from '../facts.ts'
import { createExifReader, readExif } from './exif.ts'
import { readHeif } from './heif.ts'
import { parseIptc } from './iptc.ts'
import { readJp2OrJxl } from './jp2-jxl.ts'
import { readJpeg } from './jpeg.ts'
import { MAX_METADATA_BYTES, type MetadataBlocks } from './metadata-blocks.ts'
import { readPng } from './png.ts'
import { readPsd } from './psd.ts'
import { readTiff } from './tiff.ts'

const WEBP_HAS = { exif: 8, xmp: 4 }

/** Reads formats that state their dimensions in their first bytes. For an icon, the largest image is used. */
async function readDimensions({ file, facts }: FileJob): Promise<void> {
  const { images = [], ...first } = imageMeta(file.head)
  const [largest = first] = images.toSorted((a, b) => b.width - a.width)
  fillMissing(facts, { width: largest.width, height: largest.height })
}

async function readIco(job: FileJob): Promise<void> {
  await readDimensions(job)
  const view = viewOf(job.file.head)
  const last = 6 + (view.getUint16(4, true) - 1) * 16
  job.file.requireLength(view.getUint32(last + 8, true) + view.getUint32(last + 12, true))
}

async function readGif(job: FileJob, blocks: MetadataBlocks): Promise<void> {
  const { file, measureOnly } = job
  await readDimensions(job)
  const bytes = measureOnly ? file.head : await file.readHead(SMALL_FILE_BYTES)
  const text = latin1(bytes)
  const start = text.indexOf('XMP DataXMP')
  if (start >= 0) blocks.xmp = bytes.subarray(start + 11)
  await throwIfTruncated(job, (tail) => !tail.slice(-16).includes('\0;'))
}

async function readWebp(job: FileJob, blocks: MetadataBlocks): Promise<void> {
  const { file } = job
  await readDimensions(job)
  const end = viewOf(file.head).getUint32(4, true) + 8
  file.requireLength(end)
  const flags = latin1(file.head, 12, 16) === 'VP8X' ? (file.head[20] ?? 0) : 0
  let pendingFlags = flags & (WEBP_HAS.exif | (job.measureOnly ? 0 : WEBP_HAS.xmp))
  if (!pendingFlags) return
  for await (const { type, start, length } of chunksIn(file, 12, end)) {
    const flag = type === 'EXIF' ? WEBP_HAS.exif : type === 'XMP ' ? WEBP_HAS.xmp : 0
    if (!flag) continue
    const data = await file.readExactly(start, Math.min(length, MAX_METADATA_BYTES))
    if (type === 'EXIF') blocks.exif = createExifReader(data)
    else blocks.xmp = data
    pendingFlags &= ~flag
    if (!pendingFlags) return
  }
}

const CONTAINERS: [RegExp, (job: FileJob, blocks: MetadataBlocks) => Promise<void>][] = [
  [/\/jpeg$/, readJpeg],
  [/\/a?png$/, readPng],
  [/\/gif$/, readGif],
  [/\/webp$/, readWebp],
  [/\/(?:avif|hei[cf])/, readHeif],
  [/\/(?:tiff|x-adobe-dng|x-canon-cr2|x-nikon-nef|x-sony-arw|x-olympus-orf)$/, readTiff],
  [/\/(?:jp[2xm]|jxl)$/, readJp2OrJxl],
  [/photoshop$/, readPsd],
  [/\/x-icon$/, readIco],
]

export async function readImage(job: FileJob): Promise<void> {
  const blocks: MetadataBlocks = {}
  const read = CONTAINERS.find(([type]) => type.test(job.mime))?.[1] ?? readDimensions
  try {
    await read(job, blocks)
  } finally {
    await parseMetadataBlocks(job, blocks)
  }
  if (!(job.facts.width && job.facts.height)) throw corruptError()
}

async function parseMetadataBlocks(
  { facts, measureOnly }: FileJob,
  { exif, iptc, xmp, extendedXmp, native = {} }: MetadataBlocks,
): Promise<void> {
  const fromExif: Facts = {}
  // Malformed metadata is common in images that are otherwise valid.
  const exifError = await (exif && readExif(exif, fromExif).catch((error: unknown) => error))
  fillMissing(facts, { orientation: fromExif.orientation })
  Object.assign(facts, applyOrientation(facts, facts.orientation))
  if (measureOnly) return
  const packets = [xmp, extendedXmp].filter((packet) => packet !== undefined)
  const fromXmp = packets.length > 0 ? packets.map((await import('../containers/xmp.ts')).parseXmp) : []
  const fromIptc = (await (iptc && parseIptc(iptc).catch(() => undefined))) ?? {}
  // Editors keep XMP up to date, so it comes first. EXIF is more reliable only for the date the photo was taken.
  fillMissing(facts, { published: fromExif.published }, ...fromXmp, fromIptc, fromExif, native)
  if (exifError instanceof ReadLimitError) throw exifError
}

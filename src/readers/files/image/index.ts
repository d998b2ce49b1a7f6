import { imageMeta } from 'image-meta'
import { latin1, viewOf } from '../bytes/binary.ts'
import { checkEnding } from '../bytes/ending.ts'
import { corrupt, OutOfReach } from '../bytes/failures.ts'
import { SMALL_FILE } from '../bytes/file-bytes.ts'
import { chunksIn } from '../containers/riff.ts'
import { type Facts, fill, type Job } from '../facts.ts'
import { asDisplayed } from '../picture.ts'
import { type Blocks, MAX_BLOCK } from './blocks.ts'
import { readBoxed } from './boxed.ts'
import { readExif, readerOf } from './exif.ts'
import { readHeif } from './heif.ts'
import { iptcFacts } from './iptc.ts'
import { readJpeg } from './jpeg.ts'
import { readPng } from './png.ts'
import { readPsd } from './psd.ts'
import { readTiff } from './tiff.ts'

const WEBP_HAS = { exif: 8, xmp: 4 }

/** For formats that state their dimensions in their first bytes. An icon counts as its largest image. */
async function readSides({ file, facts }: Job): Promise<void> {
  const { images = [], ...first } = imageMeta(file.head)
  const [largest = first] = images.toSorted((a, b) => b.width - a.width)
  fill(facts, { width: largest.width, height: largest.height })
}

async function readIco(job: Job): Promise<void> {
  await readSides(job)
  const view = viewOf(job.file.head)
  const last = 6 + (view.getUint16(4, true) - 1) * 16
  job.file.mustReach(view.getUint32(last + 8, true) + view.getUint32(last + 12, true))
}

async function readGif(job: Job, blocks: Blocks): Promise<void> {
  const { file, measureOnly } = job
  await readSides(job)
  const bytes = measureOnly ? file.head : await file.start(SMALL_FILE)
  const text = latin1(bytes)
  const start = text.indexOf('XMP DataXMP')
  if (start >= 0) blocks.xmp = bytes.subarray(start + 11)
  await checkEnding(job, (ending) => !ending.slice(-16).includes('\0;'))
}

async function readWebp(job: Job, blocks: Blocks): Promise<void> {
  const { file } = job
  await readSides(job)
  const end = viewOf(file.head).getUint32(4, true) + 8
  file.mustReach(end)
  const flags = latin1(file.head, 12, 16) === 'VP8X' ? (file.head[20] ?? 0) : 0
  let awaited = flags & (WEBP_HAS.exif | (job.measureOnly ? 0 : WEBP_HAS.xmp))
  if (!awaited) return
  for await (const { type, start, length } of chunksIn(file, 12, end)) {
    const flag = type === 'EXIF' ? WEBP_HAS.exif : type === 'XMP ' ? WEBP_HAS.xmp : 0
    if (!flag) continue
    const data = await file.exactly(start, Math.min(length, MAX_BLOCK))
    if (type === 'EXIF') blocks.exif = readerOf(data)
    else blocks.xmp = data
    awaited &= ~flag
    if (!awaited) return
  }
}

const CONTAINERS: [RegExp, (job: Job, blocks: Blocks) => Promise<void>][] = [
  [/\/jpeg$/, readJpeg],
  [/\/a?png$/, readPng],
  [/\/gif$/, readGif],
  [/\/webp$/, readWebp],
  [/\/(?:avif|hei[cf])/, readHeif],
  [/\/(?:tiff|x-adobe-dng|x-canon-cr2|x-nikon-nef|x-sony-arw|x-olympus-orf)$/, readTiff],
  [/\/(?:jp[2xm]|jxl)$/, readBoxed],
  [/photoshop$/, readPsd],
  [/\/x-icon$/, readIco],
]

export async function readImage(job: Job): Promise<void> {
  const blocks: Blocks = {}
  const read = CONTAINERS.find(([type]) => type.test(job.mime))?.[1] ?? readSides
  try {
    await read(job, blocks)
  } finally {
    await readBlocks(job, blocks)
  }
  if (!(job.facts.width && job.facts.height)) throw corrupt()
}

async function readBlocks({ facts, measureOnly }: Job, { exif, iptc, xmp, moreXmp, own = {} }: Blocks): Promise<void> {
  const fromExif: Facts = {}
  // Faulty metadata is common in images that are otherwise sound.
  const failure = await (exif && readExif(exif, fromExif).catch((error: unknown) => error))
  fill(facts, { orientation: fromExif.orientation })
  Object.assign(facts, asDisplayed(facts, facts.orientation))
  if (measureOnly) return
  const packets = [xmp, moreXmp].filter((packet) => packet !== undefined)
  const fromXmp = packets.length > 0 ? packets.map((await import('../containers/xmp.ts')).xmpFacts) : []
  const fromIptc = (await (iptc && iptcFacts(iptc).catch(() => undefined))) ?? {}
  // Editors keep XMP current, but the camera knows best when the picture was taken.
  fill(facts, { published: fromExif.published }, ...fromXmp, fromIptc, fromExif, own)
  if (failure instanceof OutOfReach) throw failure
}

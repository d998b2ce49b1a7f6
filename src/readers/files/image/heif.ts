import { bigEndian, latin1, viewOf } from '../bytes/binary.ts'
import { corruptError } from '../bytes/errors.ts'
import type { FileBytes } from '../bytes/file-bytes.ts'
import { boxesIn, findBox, type IsoBox, readBoxContent } from '../containers/boxes.ts'
import type { FileJob } from '../facts.ts'
import { createExifReader } from './exif.ts'
import { MAX_METADATA_BYTES, type MetadataBlocks } from './metadata-blocks.ts'

/** The size of a full box's version and flags. */
const FULL_BOX_HEADER = 4
const MAX_EXTENTS = 64

/** Returns a function that reads consecutive big-endian integers of any width. */
function createNumberReader(bytes: Uint8Array): (width: number) => number {
  let at = 0
  return (width) => {
    at += width
    if (at > bytes.length) throw corruptError()
    return bigEndian(bytes.subarray(at - width, at))
  }
}

/** Reads HEIC and AVIF. A file holds several items (tiles, thumbnails, metadata), and one is the primary image. */
export async function readHeif(job: FileJob, blocks: MetadataBlocks): Promise<void> {
  const { file } = job
  const meta = await findMetaOrMoov(file)
  const boxes = new Map<string, IsoBox>()
  if (meta?.type === 'meta') for await (const box of boxesIn(file, meta, FULL_BOX_HEADER)) boxes.set(box.type, box)
  const [primary, properties, infos, locations] = ['pitm', 'iprp', 'iinf', 'iloc'].map((type) => boxes.get(type))
  if (!primary || !properties || !infos || !locations) {
    // An image sequence with no still image has the same structure as an MP4 video.
    return (await import('../av/mp4.ts')).readMp4(job)
  }

  await readDimensions(job, properties, bigEndian((await readBoxContent(file, primary)).subarray(FULL_BOX_HEADER)))
  const itemLocations = parseItemLocations(await readBoxContent(file, locations), boxes.get('idat')?.start ?? 0)
  const version = (await readBoxContent(file, infos, 1))[0]
  for await (const entry of boxesIn(file, infos, FULL_BOX_HEADER + (version ? 4 : 2))) {
    const info = await readBoxContent(file, entry, 128)
    const idEnd = FULL_BOX_HEADER + (info[0] === 3 ? 4 : 2)
    const label = latin1(info, idEnd + 2)
    const location = itemLocations.get(bigEndian(info.subarray(FULL_BOX_HEADER, idEnd)))
    if (!location || location.length > MAX_METADATA_BYTES || job.measureOnly) continue
    if (label.startsWith('Exif') && !blocks.exif) {
      const data = await file.readExactly(location.start, location.length)
      blocks.exif = createExifReader(data.subarray(4 + viewOf(data).getUint32(0)))
    }
    if (label.includes('application/rdf+xml')) blocks.xmp ??= await file.readExactly(location.start, location.length)
  }
  for (const { start, length } of itemLocations.values()) file.requireLength(start + length)
}

async function findMetaOrMoov(file: FileBytes): Promise<IsoBox | undefined> {
  for await (const box of boxesIn(file)) if (box.type === 'meta' || box.type === 'moov') return box
  return undefined
}

async function readDimensions({ file, facts }: FileJob, parent: IsoBox, item: number): Promise<void> {
  const [container, associations] = [await findBox(file, parent, 'ipco'), await findBox(file, parent, 'ipma')]
  if (!container || !associations) throw corruptError()
  const all: IsoBox[] = []
  for await (const box of boxesIn(file, container)) all.push(box)
  const own = findPropertyIndexes(item, await readBoxContent(file, associations)).flatMap(
    (index) => all[index - 1] ?? [],
  )

  const spatialExtents = await readProperty(file, own, 'ispe')
  const crop = await readProperty(file, own, 'clap')
  const quarterTurns = (await readProperty(file, own, 'irot'))?.getUint8(0) ?? 0
  const side = (index: number): number | undefined =>
    crop
      ? Math.round(crop.getUint32(index * 8) / crop.getUint32(index * 8 + 4))
      : spatialExtents?.getUint32(4 + index * 4)
  facts.width = side(0)
  facts.height = side(1)
  // The container's rotation takes precedence, and EXIF only repeats it.
  facts.orientation = [1, 8, 3, 6][quarterTurns & 3]
}

async function readProperty(file: FileBytes, boxes: IsoBox[], type: string): Promise<DataView | undefined> {
  const box = boxes.find((each) => each.type === type)
  return box && viewOf(await readBoxContent(file, box, 32))
}

function findPropertyIndexes(item: number, associations: Uint8Array): number[] {
  const next = createNumberReader(associations)
  const [version, isWide] = [next(1), next(3) & 1]
  for (let left = next(4); left > 0; left--) {
    const id = next(version ? 4 : 2)
    const indexes = Array.from({ length: next(1) }, () => (isWide ? next(2) & 0x7fff : next(1) & 0x7f))
    if (id === item) return indexes
  }
  return []
}

/** Returns the location of each item's first extent. */
function parseItemLocations(
  locations: Uint8Array,
  inlineStart: number,
): Map<number, { start: number; length: number }> {
  const next = createNumberReader(locations)
  const version = next(FULL_BOX_HEADER) >>> 24
  const [widths, moreWidths] = [next(1), next(1)]
  const idWidth = version < 2 ? 2 : 4
  const itemLocations = new Map<number, { start: number; length: number }>()
  for (let left = next(idWidth); left > 0; left--) {
    const id = next(idWidth)
    const isInline = version > 0 && (next(2) & 15) === 1
    next(2)
    const base = next(moreWidths >> 4) + (isInline ? inlineStart : 0)
    const extents = next(2)
    if (extents > MAX_EXTENTS) break
    for (let extent = 0; extent < extents; extent++) {
      next(version > 0 ? moreWidths & 15 : 0)
      const location = { start: base + next(widths >> 4), length: next(widths & 15) }
      if (extent === 0) itemLocations.set(id, location)
    }
  }
  return itemLocations
}

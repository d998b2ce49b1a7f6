import { utf8, viewOf } from '../bytes/binary.ts'
import { corruptError } from '../bytes/errors.ts'
import { readCover } from '../cover.ts'
import { type Facts, type FileJob, fillMissing, listOf } from '../facts.ts'
import { EbmlChildren, type EbmlElement, elementsIn, readElement } from './ebml.ts'

const ID = {
  segment: 0x18538067,
  cluster: 0x1f43b675,
  seekHead: 0x114d9b74,
  seek: 0x4dbb,
  seekId: 0x53ab,
  seekPosition: 0x53ac,
  info: 0x1549a966,
  timeScale: 0x2ad7b1,
  duration: 0x4489,
  date: 0x4461,
  title: 0x7ba9,
  tracks: 0x1654ae6b,
  track: 0xae,
  video: 0xe0,
  pixelWidth: 0xb0,
  pixelHeight: 0xba,
  displayWidth: 0x54b0,
  displayHeight: 0x54ba,
  projection: 0x7670,
  roll: 0x7675,
  tags: 0x1254c367,
  tag: 0x7373,
  targets: 0x63c0,
  level: 0x68ca,
  simpleTag: 0x67c8,
  tagName: 0x45a3,
  tagText: 0x4487,
  attachments: 0x1941a469,
  attachment: 0x61a7,
  fileType: 0x4660,
  fileData: 0x465c,
} as const

/** A tag that targets a chapter or an attachment does not describe the whole file. */
const CHAPTER_AND_ATTACHMENT_UIDS = [0x63c4, 0x63c6]
/** TargetTypeValue levels. `whole` is an album or a film, and higher levels are seasons and collections. */
const TARGET_TYPE = { song: 30, whole: 50 }
const EPOCH = Date.UTC(2001, 0, 1)
/** An earlier entry takes precedence. */
const TAGS: [RegExp, (text: string) => Facts][] = [
  [/^TITLE$/, (title) => ({ title })],
  [/^(?:ARTIST|AUTHOR|DIRECTOR)$/, (name) => ({ authors: [name] })],
  [/^DATE(?:_RELEASED|_RECORDED)?$/, (published) => ({ published })],
  [/^(?:DESCRIPTION|SUMMARY|SYNOPSIS)$/, (description) => ({ description })],
  [/^COMMENT$/, (description) => ({ description })],
  [/^KEYWORDS$/, (words) => ({ keywords: listOf(words) })],
]

/** `fallback` collects values that apply only if no tag provides them. */
type ElementReader = (job: FileJob, parent: EbmlElement, fallback: Facts) => Promise<void>

const readInfo: ElementReader = async ({ file, facts }, parent, fallback) => {
  const info = await EbmlChildren.of(file, parent)
  const nanoseconds = (await info.float(ID.duration)) * ((await info.number(ID.timeScale)) || 1e6)
  fillMissing(facts, { duration: nanoseconds / 1e9, title: await info.text(ID.title) })
  const date = await info.bytes(ID.date)
  if (date.length === 8)
    fallback.published = `${new Date(EPOCH + Number(viewOf(date).getBigInt64(0)) / 1e6).toISOString().slice(0, 19)}Z`
}

const readTracks: ElementReader = async (job, parent) => {
  const { file, facts } = job
  for await (const track of elementsIn(file, parent)) {
    const found = track.id === ID.track ? (await EbmlChildren.of(file, track)).get(ID.video) : undefined
    if (!found) continue
    const video = await EbmlChildren.of(file, found)
    const height = await video.number(ID.pixelHeight)
    // The display size may be in any unit, so only its ratio is used.
    const ratio = (await video.number(ID.displayWidth)) / ((await video.number(ID.displayHeight)) || height)
    const width = Math.round(height * ratio) || (await video.number(ID.pixelWidth))
    const roll = await (await EbmlChildren.of(file, video.get(ID.projection))).float(ID.roll)
    return fillMissing(facts, Math.abs(roll) === 90 ? { width: height, height: width } : { width, height })
  }
  facts.mime = job.mime.replace('video/', 'audio/')
}

const readTags: ElementReader = async ({ file, facts }, parent) => {
  const found: { level: number; order: number; facts: Facts }[] = []
  for await (const tag of elementsIn(file, parent)) {
    if (tag.id !== ID.tag) continue
    let level = TARGET_TYPE.whole
    for await (const child of elementsIn(file, tag)) {
      if (child.id !== ID.targets && child.id !== ID.simpleTag) continue
      const inner = await EbmlChildren.of(file, child)
      if (await targetsChapterOrAttachment(inner)) break
      level = (await inner.number(ID.level)) || level
      const name = (await inner.text(ID.tagName)).toUpperCase()
      const order = TAGS.findIndex(([names]) => names.test(name))
      const read = TAGS[order]?.[1]
      if (read) found.push({ level, order, facts: read(await inner.text(ID.tagText)) })
    }
  }
  const preferredLevel = facts.width ? TARGET_TYPE.whole : TARGET_TYPE.song
  found.sort((a, b) => Math.abs(a.level - preferredLevel) - Math.abs(b.level - preferredLevel) || a.order - b.order)
  // In an audio file, the segment's title is often the album's, so the song's tag replaces it.
  const song = found.find((tag) => tag.level === TARGET_TYPE.song && tag.facts.title?.trim())
  if (song && preferredLevel === TARGET_TYPE.song) facts.title = song.facts.title
  fillMissing(facts, ...found.map((tag) => tag.facts))
}

/** A UID of zero means that the tag applies to everything. */
async function targetsChapterOrAttachment(targets: EbmlChildren): Promise<boolean> {
  for (const id of CHAPTER_AND_ATTACHMENT_UIDS) if (await targets.number(id)) return true
  return false
}

const readAttachments: ElementReader = async (job, parent) => {
  const { file, facts } = job
  let count = 0
  for await (const attachment of elementsIn(file, parent)) {
    // The cover should be the first attachment. Dozens of fonts may follow, and each would cost a request.
    if (facts.embeddedImage || ++count > 4) return
    if (attachment.id !== ID.attachment) continue
    let isImage = false
    for await (const { id, start, end } of elementsIn(file, attachment)) {
      if (id === ID.fileType) isImage = utf8(await file.readUpTo(start, 6)) === 'image/'
      if (id !== ID.fileData) continue
      if (isImage) await readCover(job, start, end - start)
      break
    }
  }
}

type TopLevelElement = [id: number, read: ElementReader]

const MEASUREMENT_ELEMENTS: TopLevelElement[] = [
  [ID.info, readInfo],
  [ID.tracks, readTracks],
]
const METADATA_ELEMENTS: TopLevelElement[] = [
  [ID.tags, readTags],
  [ID.attachments, readAttachments],
]

/** Reads WebM and MKV. Elements that come after the first cluster are located through the SeekHead index. */
export async function readMatroska(job: FileJob): Promise<void> {
  const { file, facts } = job
  const segment = await readElement(file, (await readElement(file, 0)).end)
  if (segment.id !== ID.segment) throw corruptError()
  const seekPositions = new Map<number, number>()
  const walk = elementsIn(file, segment)
  const visited = new Map<number, EbmlElement>()
  const find = async (id: number): Promise<EbmlElement | undefined> => {
    while (!visited.has(id) && !seekPositions.has(id) && !visited.has(ID.cluster)) {
      const { value: element } = await walk.next()
      if (!element) break
      visited.set(element.id, element)
      if (element.id === ID.seekHead) await readSeekHead(job, element, seekPositions)
    }
    const position = seekPositions.get(id)
    return visited.get(id) ?? (position === undefined ? undefined : readElement(file, segment.start + position))
  }

  const fallback: Facts = {}
  const readTopLevel = async ([id, read]: TopLevelElement): Promise<void> => {
    // If there is a SeekHead and it lists no attachments, the file is not searched for them.
    const element =
      id === ID.attachments && seekPositions.size > 0 && !seekPositions.has(id) ? visited.get(id) : await find(id)
    if (element?.id === id) await read(job, element, fallback)
    else if (id === ID.tracks) throw corruptError()
  }
  try {
    for (const element of MEASUREMENT_ELEMENTS) await readTopLevel(element)
    // These are read in file order. Without range requests, reaching the tags may mean reading past the cover.
    const metadataElements = job.measureOnly
      ? []
      : METADATA_ELEMENTS.toSorted(([a], [b]) => (seekPositions.get(a) ?? 0) - (seekPositions.get(b) ?? 0))
    for (const element of metadataElements) await readTopLevel(element)
  } finally {
    fillMissing(facts, fallback)
  }
  if (segment.end !== Infinity) file.requireLength(segment.end)
}

async function readSeekHead(
  { file }: FileJob,
  seekHead: EbmlElement,
  seekPositions: Map<number, number>,
): Promise<void> {
  for await (const entry of elementsIn(file, seekHead)) {
    if (entry.id !== ID.seek) continue
    const seek = await EbmlChildren.of(file, entry)
    seekPositions.set(await seek.number(ID.seekId), await seek.number(ID.seekPosition))
  }
}

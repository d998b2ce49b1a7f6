import { joinBytes } from '../../../model/bytes.ts'
import { bigEndian, bytesOf, latin1 } from '../bytes/binary.ts'
import { corruptError, ifWithinLimits } from '../bytes/errors.ts'
import { CoverSelector, reserveCover, SMALL_IMAGE_BYTES } from '../cover.ts'
import type { FileJob } from '../facts.ts'
import { readTags } from './tags.ts'

type TagReader = (start: number, length: number) => Promise<Uint8Array>

const HEADER = 10
const FLAG = { unsynchronised: 0x80, extended: 0x40, footer: 0x10 }
const FRAME_ID = /^[A-Z][A-Z\d]{2}[A-Z\d\0 ]?$/
const TEXT_FRAME = /^(?:T\w+|COMM?)$/
const PICTURE_FRAME = /^A?PIC$/
const MAX_TEXT = 32 * 1024
/** iTunes has written ID3v2.2 frame IDs into later tags, padded to four characters. */
const PADDED_V22_IDS = new Map(Object.entries({ TT2_: 'TIT2', TP1_: 'TPE1', TP2_: 'TPE2', TYE_: 'TYER', TDA_: 'TDAT' }))

/** A syncsafe integer uses only the low seven bits of each byte. */
const parseSyncsafe = (bytes: Uint8Array): number => bytes.reduce((sum, byte) => sum * 128 + (byte & 0x7f), 0)

const toSyncsafe = (length: number): Uint8Array => Uint8Array.from([21, 14, 7, 0], (shift) => (length >> shift) & 0x7f)

/**
 * Reads the ID3v2 tag at `start`, if there is one, and returns the offset of its end. The parser gets a reduced tag
 * with only the frames that a preview uses, because a podcast's chapters alone can take megabytes.
 */
export async function readId3(job: FileJob, start: number): Promise<number> {
  const header = await job.file.readUpTo(start, HEADER)
  if (latin1(header, 0, 3) !== 'ID3') return start
  const [version = 0, , flags = 0] = header.subarray(3)
  if (version < 2 || version > 4) throw corruptError()
  const length = parseSyncsafe(header.subarray(6))
  const frames: Uint8Array[] = []
  try {
    if (!job.measureOnly)
      for await (const frame of framesIn(job, version, flags, start + HEADER, length)) frames.push(frame)
  } finally {
    const all = joinBytes(frames)
    const reducedTag = [header.subarray(0, 5), Uint8Array.of(0), toSyncsafe(all.length), all, new Uint8Array(128)]
    // A frame that makes the parser throw does not make the audio damaged.
    if (all.length > 0) await readTags(job, joinBytes(reducedTag), 'audio/mpeg').catch(() => {})
  }
  return start + HEADER + length + (flags & FLAG.footer ? HEADER : 0)
}

/**
 * Returns a reader of the tag's body, and the body's length. Before ID3v2.4, unsynchronisation inserts a zero after
 * each 0xff in the whole tag. Frame lengths do not count those zeros, so they are removed first.
 */
async function openTagBody(
  job: FileJob,
  isUnsynchronised: boolean,
  start: number,
  length: number,
): Promise<[TagReader, number]> {
  if (!isUnsynchronised) return [(at, count) => job.file.readExactly(start + at, count), length]
  const readsWholeTag = length <= SMALL_IMAGE_BYTES || (await reserveCover(job, length))
  const stored = await job.file.readExactly(start, readsWholeTag ? length : MAX_TEXT)
  const plain = stored.filter((byte, at) => byte !== 0 || stored[at - 1] !== 0xff)
  return [async (at, count) => plain.subarray(at, at + count), plain.length]
}

async function* framesIn(
  job: FileJob,
  version: number,
  flags: number,
  start: number,
  stored: number,
): AsyncGenerator<Uint8Array> {
  const [read, end] = await openTagBody(job, version < 4 && (flags & FLAG.unsynchronised) > 0, start, stored)
  const [width, headerLength] = version === 2 ? [3, 6] : [4, 10]
  const isFrameAt = async (at: number): Promise<boolean> =>
    at === end || (at + width <= end && FRAME_ID.test(latin1(await read(at, width))))
  const covers = new CoverSelector()

  let at = 0
  if (flags & FLAG.extended) at = version === 4 ? parseSyncsafe(await read(0, 4)) : bigEndian(await read(0, 4)) + 4
  while (at + headerLength <= end && (await isFrameAt(at))) {
    const header = await read(at, headerLength)
    const content = at + headerLength
    const size = header.subarray(width, width * 2)
    const length =
      version === 4 ? await resolveFrameLength(size, (stated) => isFrameAt(content + stated)) : bigEndian(size)
    if (content + length > end) return

    const written = latin1(header, 0, width)
    const id = PADDED_V22_IDS.get(written.replace(/[\0 ]$/, '_')) ?? written
    const type = PICTURE_FRAME.test(id) && pictureType(await read(content, Math.min(length, 64)), version)
    const isWanted =
      type === false
        ? TEXT_FRAME.test(id) && length > 0 && length <= MAX_TEXT
        : await covers.accept(job, type, start + content, length)
    const sizeBytes = version === 4 ? toSyncsafe(length) : size
    if (isWanted) yield joinBytes([bytesOf(id), sizeBytes, header.subarray(width * 2), await read(content, length)])
    at = content + length
  }
}

/** Some taggers write plain ID3v2.3 lengths in an ID3v2.4 tag. The correct reading is the one that ends at a frame. */
async function resolveFrameLength(
  size: Uint8Array,
  endsAtFrame: (length: number) => Promise<boolean>,
): Promise<number> {
  const [syncsafe, plain] = [parseSyncsafe(size), bigEndian(size)]
  if (syncsafe === plain || size.some((byte) => byte > 0x7f)) return plain
  return (await ifWithinLimits(endsAtFrame(syncsafe))) === false && (await ifWithinLimits(endsAtFrame(plain)))
    ? plain
    : syncsafe
}

/** The picture type follows the text encoding and the name of the image format. */
const pictureType = (frame: Uint8Array, version: number): number | undefined =>
  frame[version === 2 ? 4 : frame.indexOf(0, 5) + 1]

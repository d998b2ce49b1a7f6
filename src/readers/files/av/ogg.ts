import { joinBytes } from '../../../model/bytes.ts'
import { bigEndian, latin1, viewOf } from '../bytes/binary.ts'
import { corruptError, truncatedError } from '../bytes/errors.ts'
import { coverTooLargeWarning, reserveCover } from '../cover.ts'
import { type FileJob, fillMissing } from '../facts.ts'
import { readTags } from './tags.ts'

const PAGE_HEADER = 27
const BEGINNING_OF_STREAM = 2
/** Most pages fit in the first length, and every page fits in the second. */
const TAIL_LENGTHS = [16 * 1024, 66 * 1024]
/** The most bytes to read for headers, not counting cover art. */
const MAX_HEADER_BYTES = 280 * 1024
const COVER = /METADATA_BLOCK_PICTURE=/i

const sumOf = (lengths: Uint8Array): number => lengths.reduce((sum, length) => sum + length, 0)

/** Converts a page's granule position into seconds. */
type GranuleClock = (position: bigint) => number

function readIdentificationHeader({ facts }: FileJob, packet: Uint8Array): GranuleClock | undefined {
  const view = viewOf(packet)
  const codec = latin1(packet, 0, 8)
  if (codec === 'OpusHead') return (position) => (Number(position) - view.getUint16(10, true)) / 48_000
  if (codec.startsWith('\x01vorbis')) return (position) => Number(position) / view.getUint32(12, true)
  if (codec.startsWith('\x7fFLAC')) return (position) => Number(position) / (view.getUint32(27) >>> 12)
  if (codec.startsWith('Speex')) return (position) => Number(position) / view.getUint32(36, true)
  if (!codec.startsWith('\x80theora')) return undefined
  facts.mime = 'video/ogg'
  const number = (at: number): number => bigEndian(packet.subarray(at, at + 3))
  const pixelAspectRatio = number(30) && number(33) ? number(30) / number(33) : 1
  fillMissing(facts, { width: Math.round(number(14) * pixelAspectRatio), height: number(17) })
  // Theora's granule position packs the number of the last key frame and the number of frames since then.
  const shift = BigInt((view.getUint16(40) >> 5) & 31)
  return (position) =>
    (Number((position >> shift) + (position % 2n ** shift)) * view.getUint32(26)) / view.getUint32(22)
}

export async function readOgg(job: FileJob): Promise<void> {
  const { file } = job
  const clocks = new Map<number, GranuleClock>()
  const contents: Uint8Array[] = []
  let at = 0
  let coverLength: number | undefined
  try {
    // The headers end at the first page with a positive granule position.
    while (at < MAX_HEADER_BYTES + (coverLength ?? 0)) {
      const header = await file.readExactly(at, PAGE_HEADER)
      if (latin1(header, 0, 4) !== 'OggS') throw corruptError()
      const view = viewOf(header)
      const isFirst = view.getUint8(5) & BEGINNING_OF_STREAM
      if (view.getBigInt64(6, true) > 0n || (job.measureOnly && !isFirst)) break
      const lengths = await file.readExactly(at + PAGE_HEADER, view.getUint8(26))
      const start = at + PAGE_HEADER + lengths.length
      const content = await file.readExactly(start, sumOf(lengths))
      const clock = isFirst ? readIdentificationHeader(job, content) : undefined
      if (clock) clocks.set(view.getUint32(14), clock)
      contents.push(content)
      coverLength ??= await reserveCoverInPage(job, content)
      at = start + content.length
    }
    // Only cover art makes the headers this long.
    if (at >= MAX_HEADER_BYTES + (coverLength ?? 0) && job.warnings.length === 0)
      job.warnings.push(coverTooLargeWarning('the tags are too long'))
  } finally {
    // The parser throws on a truncated tag, but it has reported the earlier tags by then.
    if (!job.measureOnly) await readComments(job, file.head.subarray(0, at), joinBytes(contents)).catch(() => {})
  }
  await readDuration(job, clocks)
}

/** If a base64 cover starts in this page, returns the number of extra header bytes to allow for it. */
async function reserveCoverInPage(job: FileJob, content: Uint8Array): Promise<number | undefined> {
  const at = latin1(content).search(COVER)
  if (at < 4) return undefined
  const length = viewOf(content).getUint32(at - 4, true)
  if (!(await reserveCover(job, Math.floor(length * 0.75)))) return 0
  job.file.raiseBudget(Math.ceil(length / 3))
  return length
}

/** After a nine-byte prefix, the headers of Ogg FLAC are the same as those of a FLAC file. */
const readComments = (job: FileJob, pages: Uint8Array, contents: Uint8Array): Promise<unknown> =>
  latin1(contents, 9, 13) === 'fLaC'
    ? readTags(job, contents.subarray(9), 'audio/flac')
    : readTags(job, pages, 'audio/ogg')

async function readDuration({ file, facts }: FileJob, clocks: Map<number, GranuleClock>): Promise<void> {
  for (const length of TAIL_LENGTHS) {
    const tail = await file.readTail(length)
    const view = viewOf(tail)
    const pages = [...latin1(tail).matchAll(/OggS\0/g)]
      .map(({ index }) => index)
      .filter((at) => at + PAGE_HEADER <= tail.length && clocks.has(view.getUint32(at + 14)))
    const last = pages.at(-1)
    if (last === undefined) continue
    const times = pages.map((at) => clocks.get(view.getUint32(at + 14))?.(view.getBigInt64(at + 6, true)) ?? 0)
    fillMissing(facts, { duration: Math.max(0, ...times) })
    const lengths = tail.subarray(last + PAGE_HEADER, last + PAGE_HEADER + view.getUint8(last + 26))
    const end = last + PAGE_HEADER + view.getUint8(last + 26) + sumOf(lengths)
    // A recorded stream has no end-of-stream page, so only an incomplete page shows truncation.
    if (end > tail.length || latin1(tail, end, end + 1) === 'O') throw truncatedError()
    return
  }
  throw corruptError()
}

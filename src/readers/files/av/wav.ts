import { latin1, viewOf } from '../bytes/binary.ts'
import { corruptError, ReadLimitError, truncatedError } from '../bytes/errors.ts'
import { chunksIn, type RiffChunk } from '../containers/riff.ts'
import { type Facts, type FileJob, fillMissing } from '../facts.ts'
import { readTagChunk } from './riff-tags.ts'

/** What a recorder writes while it does not know the length, and RF64 in place of it. */
const OPEN_ENDED = [0xffffffff, 0x7fffffff, 0x7ffff000]
/** PCM, floats, A-law, µ-law, and the extensible form of these. */
const UNCOMPRESSED = [1, 3, 6, 7, 0xfffe]
const ADPCM = [2, 0x11]

/** What the chunks before the sound say. */
interface Heading {
  format?: DataView
  samples?: number
  /** RF64's. */
  dataLength?: number
  isLittle: boolean
}

/** WAV, Broadcast WAV, RF64 and RIFX. music-metadata reads neither of the last two, nor one that is cut off. */
export async function readWav(job: FileJob): Promise<void> {
  const weaker: Facts[] = []
  try {
    await readChunks(job, weaker)
  } finally {
    fillMissing(job.facts, ...weaker)
  }
}

async function readChunks(job: FileJob, weaker: Facts[]): Promise<void> {
  const { file } = job
  const header = latin1(await file.readExactly(0, 12))
  if (!header.endsWith('WAVE')) throw corruptError()
  const heading: Heading = { isLittle: !header.startsWith('RIFX') }
  // Programs that add a tag often leave the length of the whole as it was.
  for await (const chunk of chunksIn(file, 12, file.size ?? Number.POSITIVE_INFINITY, heading.isLittle)) {
    const { type, start, length } = chunk
    const content = async (): Promise<DataView> => viewOf(await file.readExactly(start, Math.min(length, 40)))
    if (type === 'data') return readSound(job, chunk, heading, weaker)
    if (type === 'fmt ') heading.format = await content()
    else if (type === 'fact' && length >= 4) heading.samples = (await content()).getUint32(0, heading.isLittle)
    else if (type === 'ds64') heading.dataLength = Number((await content()).getBigUint64(8, true))
    else await readTagChunk(job, chunk, weaker)
  }
  throw truncatedError()
}

async function readSound(job: FileJob, { start, length }: RiffChunk, heading: Heading, weaker: Facts[]): Promise<void> {
  const { file, facts } = job
  const left = file.size === undefined ? undefined : file.size - start
  const stated = heading.dataLength || (OPEN_ENDED.includes(length) || length === 0 ? undefined : length)
  const whole = stated ?? left ?? 0
  fillMissing(facts, { duration: secondsIn(whole, heading) * Math.min(1, (left ?? whole) / whole) })
  if (job.measureOnly || (length !== 0 && stated === undefined)) return file.requireLength(start + (stated ?? 0))

  // Tags may follow the sound. Where some came before it, those are not missed.
  const isTagged = facts.title || weaker.some(({ title }) => title)
  const end = start + (stated ?? 0)
  file.requireLength(end)
  try {
    const next = end + (end % 2 && (await file.readUpTo(end, 1))[0] === 0 ? 1 : 0)
    for await (const chunk of chunksIn(file, next, file.size ?? Number.POSITIVE_INFINITY, heading.isLittle)) {
      if (!/^\w[\w ]{3}$/.test(chunk.type)) break
      if (stated === undefined) facts.duration = undefined
      await readTagChunk(job, chunk, weaker)
    }
  } catch (error) {
    // Whatever else is wrong there does the sound no harm.
    if (error instanceof ReadLimitError && !isTagged) throw error
  }
}

/** Encoders state the rate of compressed sound wrongly or not at all, but count its samples. */
function secondsIn(length: number, { format, samples, isLittle }: Heading): number {
  if (!format) throw corruptError()
  const [codec, blockLength] = [format.getUint16(0, isLittle), format.getUint16(12, isLittle)]
  const [sampleRate, bytesASecond] = [format.getUint32(4, isLittle), format.getUint32(8, isLittle)]
  if (UNCOMPRESSED.includes(codec)) return length / (bytesASecond || blockLength * sampleRate)
  if (samples && !OPEN_ENDED.includes(samples)) return samples / sampleRate
  const inBlock = ADPCM.includes(codec) && format.byteLength >= 20 ? format.getUint16(18, isLittle) : 0
  return inBlock ? ((length / blockLength) * inBlock) / sampleRate : length / bytesASecond
}

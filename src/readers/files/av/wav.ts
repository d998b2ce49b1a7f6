import { latin1, viewOf } from '../bytes/binary.ts'
import { corruptError, ReadLimitError, truncatedError } from '../bytes/errors.ts'
import { chunksIn, type RiffChunk } from '../containers/riff.ts'
import { type Facts, type FileJob, fillMissing } from '../facts.ts'
import { readTagChunk } from './riff-tags.ts'

/** Placeholders that a recorder writes while the length is unknown. RF64 always writes one. */
const UNKNOWN_LENGTHS = [0xffffffff, 0x7fffffff, 0x7ffff000]
/** The format codes of PCM, IEEE float, A-law, µ-law and WAVE_FORMAT_EXTENSIBLE. */
const UNCOMPRESSED = [1, 3, 6, 7, 0xfffe]
const ADPCM = [2, 0x11]

/** The values from the chunks that precede the audio data. */
interface WavHeader {
  format?: DataView
  samples?: number
  /** The 64-bit length from RF64's `ds64` chunk. */
  dataLength?: number
  isLittleEndian: boolean
}

/** Reads WAV, Broadcast WAV, RF64 and RIFX. music-metadata cannot read the last two, or a truncated file. */
export async function readWav(job: FileJob): Promise<void> {
  const fallbacks: Facts[] = []
  try {
    await readChunks(job, fallbacks)
  } finally {
    fillMissing(job.facts, ...fallbacks)
  }
}

async function readChunks(job: FileJob, fallbacks: Facts[]): Promise<void> {
  const { file } = job
  const header = latin1(await file.readExactly(0, 12))
  if (!header.endsWith('WAVE')) throw corruptError()
  const wav: WavHeader = { isLittleEndian: !header.startsWith('RIFX') }
  // Programs that append a tag often fail to update the RIFF length, so the file's size is used instead.
  for await (const chunk of chunksIn(file, 12, file.size ?? Number.POSITIVE_INFINITY, wav.isLittleEndian)) {
    const { type, start, length } = chunk
    const content = async (): Promise<DataView> => viewOf(await file.readExactly(start, Math.min(length, 40)))
    if (type === 'data') return readDataChunk(job, chunk, wav, fallbacks)
    if (type === 'fmt ') wav.format = await content()
    else if (type === 'fact' && length >= 4) wav.samples = (await content()).getUint32(0, wav.isLittleEndian)
    else if (type === 'ds64') wav.dataLength = Number((await content()).getBigUint64(8, true))
    else await readTagChunk(job, chunk, fallbacks)
  }
  throw truncatedError()
}

async function readDataChunk(
  job: FileJob,
  { start, length }: RiffChunk,
  wav: WavHeader,
  fallbacks: Facts[],
): Promise<void> {
  const { file, facts } = job
  const available = file.size === undefined ? undefined : file.size - start
  const stated = wav.dataLength || (UNKNOWN_LENGTHS.includes(length) || length === 0 ? undefined : length)
  const total = stated ?? available ?? 0
  fillMissing(facts, { duration: durationOf(total, wav) * Math.min(1, (available ?? total) / total) })
  if (job.measureOnly || (length !== 0 && stated === undefined)) return file.requireLength(start + (stated ?? 0))

  // Tags may follow the audio. If an earlier tag gave a title, it is not an error when they are out of reach.
  const isTagged = facts.title || fallbacks.some(({ title }) => title)
  const end = start + (stated ?? 0)
  file.requireLength(end)
  try {
    const next = end + (end % 2 && (await file.readUpTo(end, 1))[0] === 0 ? 1 : 0)
    for await (const chunk of chunksIn(file, next, file.size ?? Number.POSITIVE_INFINITY, wav.isLittleEndian)) {
      if (!/^\w[\w ]{3}$/.test(chunk.type)) break
      if (stated === undefined) facts.duration = undefined
      await readTagChunk(job, chunk, fallbacks)
    }
  } catch (error) {
    // Other errors in the trailing chunks do not make the audio damaged.
    if (error instanceof ReadLimitError && !isTagged) throw error
  }
}

/** For compressed audio, encoders state the byte rate wrongly or not at all, so the sample count is preferred. */
function durationOf(length: number, { format, samples, isLittleEndian }: WavHeader): number {
  if (!format) throw corruptError()
  const [codec, blockLength] = [format.getUint16(0, isLittleEndian), format.getUint16(12, isLittleEndian)]
  const [sampleRate, bytesPerSecond] = [format.getUint32(4, isLittleEndian), format.getUint32(8, isLittleEndian)]
  if (UNCOMPRESSED.includes(codec)) return length / (bytesPerSecond || blockLength * sampleRate)
  if (samples && !UNKNOWN_LENGTHS.includes(samples)) return samples / sampleRate
  const samplesPerBlock = ADPCM.includes(codec) && format.byteLength >= 20 ? format.getUint16(18, isLittleEndian) : 0
  return samplesPerBlock ? ((length / blockLength) * samplesPerBlock) / sampleRate : length / bytesPerSecond
}

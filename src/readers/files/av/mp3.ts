import { bigEndian, latin1 } from '../bytes/binary.ts'
import { corruptError, ifWithinLimits } from '../bytes/errors.ts'
import { BLOCK_BYTES } from '../bytes/file-bytes.ts'
import { type FileJob, fillMissing } from '../facts.ts'
import { type AudioFormat, readTags } from './tags.ts'
import { readTrailingTags } from './trailing-tags.ts'

const SAMPLE_BYTES = 8 * 1024
const XING_HAS = { frames: 1, bytes: 2 }
/** If no header gives the frame count, audio up to this size is scanned in full. */
const MAX_SCANNED_BYTES = 256 * 1024
/** A longer file is sampled at these fractions of its length. */
const SAMPLE_POSITIONS = [0.125, 0.375, 0.625, 0.875]
const FRAME_SYNC = /\xff[\xe2-\xe7\xf0-\xfe]/

/** Reads MP3 and raw AAC. */
export async function readMp3(job: FileJob, afterTags: number): Promise<void> {
  const { file, facts } = job
  const start = await findFirstFrame(job, afterTags)
  const sample = await file.readUpTo(start, SAMPLE_BYTES)
  const format = await readAudioFormat(job, sample)
  if (!format.sampleRate) throw corruptError()
  facts.mime = format.codec === 'AAC' ? 'audio/aac' : 'audio/mpeg'
  const vbrHeader = parseVbrHeader(sample)
  fillMissing(facts, { duration: (vbrHeader.frames * samplesInFrame(format)) / format.sampleRate })

  const isTagged = facts.title && facts.authors
  const tagsLength = file.isFullyRead || !(job.measureOnly || isTagged) ? await readTrailingTags(job) : 0
  if (!facts.duration && file.size)
    fillMissing(facts, { duration: await estimateDuration(job, format, start, file.size - tagsLength) })
  // Some encoders include the leading tag in the byte count.
  if (file.size !== vbrHeader.bytes) file.requireLength(start + vbrHeader.bytes)
}

/** Searches for a frame sync, because taggers leave padding after a tag and a recorded stream can start mid-frame. */
async function findFirstFrame({ file }: FileJob, start: number): Promise<number> {
  for (const length of [SAMPLE_BYTES, MAX_SCANNED_BYTES]) {
    const found = latin1((await ifWithinLimits(file.readUpTo(start, length))) ?? new Uint8Array()).search(FRAME_SYNC)
    if (found >= 0) return start + found
  }
  throw corruptError()
}

const readAudioFormat = (job: FileJob, frames: Uint8Array): Promise<AudioFormat> =>
  readTags({ ...job, facts: {} }, frames, 'audio/mpeg')

const samplesInFrame = ({ codec = '' }: AudioFormat): number =>
  codec.endsWith('Layer 1') ? 384 : /2(?:\.5)? Layer 3/.test(codec) ? 576 : 1152

/** Parses the VBR header in the first frame: Xing or Info from LAME, or VBRI from Fraunhofer. */
function parseVbrHeader(sample: Uint8Array): { frames: number; bytes: number } {
  const found = /Xing|Info|VBRI/.exec(latin1(sample, 0, 64))
  if (!found) return { frames: 0, bytes: 0 }
  const number = (at: number): number => bigEndian(sample.subarray(found.index + at, found.index + at + 4))
  if (found[0] === 'VBRI') return { frames: number(14), bytes: number(10) }
  const [hasFrames, hasBytes] = [number(4) & XING_HAS.frames, number(4) & XING_HAS.bytes]
  return { frames: hasFrames && number(8), bytes: hasBytes && number(hasFrames ? 12 : 8) }
}

/** Without a VBR header, the duration comes from a constant bitrate, or else from scanning or sampling the frames. */
async function estimateDuration(
  job: FileJob,
  { codecProfile, bitrate }: AudioFormat,
  start: number,
  end: number,
): Promise<number> {
  const { file } = job
  const length = end - start
  if (codecProfile === 'CBR' && bitrate) return (length * 8) / bitrate
  const isSampled = length > MAX_SCANNED_BYTES && file.supportsRanges
  const starts = isSampled ? SAMPLE_POSITIONS.map((fraction) => start + Math.floor(length * fraction)) : [start]
  const estimates: number[] = []
  for (const at of starts) {
    const frames = await file.readUpTo(at, isSampled ? BLOCK_BYTES : Math.min(length, MAX_SCANNED_BYTES))
    const { duration } = await readAudioFormat(
      job,
      isSampled ? skipToFrame(frames, await file.readUpTo(start, 2)) : frames,
    )
    if (duration) estimates.push((duration * length) / frames.length)
  }
  return estimates.reduce((sum, each) => sum + each / estimates.length, 0)
}

/** Skips to the next frame. All frames of a stream begin with the same two bytes. */
const skipToFrame = (bytes: Uint8Array, first: Uint8Array): Uint8Array =>
  bytes.subarray(Math.max(0, latin1(bytes).indexOf(latin1(first))))

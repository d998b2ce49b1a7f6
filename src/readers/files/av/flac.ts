import { joinBytes } from '../../../model/bytes.ts'
import { bigEndian, bytesOf, latin1 } from '../bytes/binary.ts'
import { throwIfTruncated } from '../bytes/truncation.ts'
import { CoverSelector } from '../cover.ts'
import { type FileJob, fillMissing } from '../facts.ts'
import { readTags } from './tags.ts'

const BLOCK_TYPE = { streamInfo: 0, comments: 4, picture: 6 }
const IS_LAST = 0x80
/** An empty PADDING block that is marked as the last metadata block. */
const CLOSING_BLOCK = Uint8Array.of(IS_LAST | 1, 0, 0, 0)
/** This is enough for two frames of CD audio. */
const TAIL_BYTES = 48 * 1024
/** The sync code of a stream with a fixed block size, which is what encoders produce. */
const FRAME_SYNC = /\xff\xf8/g

export async function readFlac(job: FileJob, start: number): Promise<void> {
  const { file, facts } = job
  const excerpt = [await file.readExactly(start, 4)]
  facts.mime = 'audio/flac'
  let at = start + 4
  let info: Uint8Array = new Uint8Array()
  try {
    const covers = new CoverSelector()
    for (let flags = 0; !(flags & IS_LAST); ) {
      const header = await file.readExactly(at, 4)
      flags = header[0] ?? 0
      const [type, length] = [flags & ~IS_LAST, bigEndian(header.subarray(1))]
      const isWanted =
        type === BLOCK_TYPE.picture
          ? await covers.accept(job, (await file.readExactly(at + 7, 1))[0], at, length)
          : type === BLOCK_TYPE.streamInfo || type === BLOCK_TYPE.comments
      if (isWanted) excerpt.push(Uint8Array.of(type), (await file.readExactly(at, 4 + length)).subarray(1))
      at += 4 + length
    }
  } finally {
    // A malformed tag does not make the audio damaged.
    await readTags(job, joinBytes([...excerpt, CLOSING_BLOCK]), 'audio/flac').catch(() => {})
    info = excerpt[2]?.subarray(3) ?? info
    fillMissing(facts, { duration: totalSamples(info) / (bigEndian(info.subarray(10, 13)) >> 4) })
  }
  file.requireLength(at + minAudioBytes(info))
  await throwIfTruncated(job, (tail) => lacksLastFrame(bytesOf(tail), info), TAIL_BYTES)
}

const totalSamples = (info: Uint8Array): number => bigEndian(info.subarray(13, 18)) % 2 ** 36

function crc8(bytes: Uint8Array): number {
  let crc = 0
  for (const byte of bytes) {
    crc ^= byte
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x80 ? 7 : 0)) & 0xff
  }
  return crc
}

/** Parses the frame number, which is coded like a UTF-8 character. Returns undefined if the header is invalid. */
function parseFrameNumber(frame: Uint8Array): number | undefined {
  const [, , codes = 0, format = 0, lead = 0] = frame
  if (codes < 16 || format & 1 || format >> 4 > 10) return undefined
  const width = Math.max(1, Math.clz32(~(lead << 24)))
  const extra = ([1, 2][(codes >> 4) - 6] ?? 0) + ([1, 2, 2][(codes & 15) - 12] ?? 0)
  if (crc8(frame.subarray(0, 4 + width + extra)) !== frame[4 + width + extra]) return undefined
  return frame.subarray(5, 4 + width).reduce((sum, byte) => sum * 64 + (byte & 63), lead & (0xff >> width))
}

/** Whether the tail has frames but lacks the final one, whose number follows from the STREAMINFO block. */
function lacksLastFrame(tail: Uint8Array, info: Uint8Array): boolean {
  const last = Math.ceil(totalSamples(info) / (bigEndian(info.subarray(2, 4)) || 1)) - 1
  const numbers = [...latin1(tail).matchAll(FRAME_SYNC)].flatMap(
    ({ index }) => parseFrameNumber(tail.subarray(index, index + 16)) ?? [],
  )
  // Audio data can look like one header by chance, so two consecutive frame numbers are required.
  return numbers.some((number) => number < last && numbers.includes(number - 1)) && !numbers.includes(last)
}

/** A lower bound on the audio's size: the number of full frames times the minimum frame size in STREAMINFO. */
function minAudioBytes(info: Uint8Array): number {
  return Math.floor(totalSamples(info) / (bigEndian(info.subarray(2, 4)) || 1)) * bigEndian(info.subarray(4, 7))
}

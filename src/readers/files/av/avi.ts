import { latin1, viewOf } from '../bytes/binary.ts'
import { corruptError } from '../bytes/errors.ts'
import { chunksIn, type RiffChunk } from '../containers/riff.ts'
import { type Facts, type FileJob, fillMissing } from '../facts.ts'
import { readTagChunk } from './riff-tags.ts'

/** The FourCC `vids`. */
const VIDEO_STREAM_TYPE = 0x76696473

/** Reads AVI. Only the headers before the `movi` list of frames are needed. */
export async function readAvi(job: FileJob): Promise<void> {
  const { file, facts } = job
  const header = await file.readExactly(0, 12)
  if (latin1(header, 8, 11) !== 'AVI') throw corruptError()
  const end = viewOf(header).getUint32(4, true) + 8
  const fallbacks: Facts[] = []
  try {
    for await (const chunk of chunksIn(file, 12, Math.max(end, file.size ?? 0))) {
      const list = await readListType(job, chunk)
      if (list === 'movi') break
      if (list === 'hdrl') await readHeaders(job, chunk, fallbacks)
      else await readTagChunk(job, chunk, fallbacks)
    }
  } finally {
    fillMissing(facts, ...fallbacks)
  }
  if (!facts.width && !facts.duration) throw corruptError()
  // A recorder that writes to a pipe cannot fill in the length, so the duration is unknown.
  if (end > 0xffffffff) {
    facts.duration = undefined
    return
  }
  if (facts.duration && file.size && file.size < end) facts.duration *= file.size / end
  file.requireLength(end)
}

const readListType = async ({ file }: FileJob, { type, start }: RiffChunk): Promise<string | undefined> =>
  type === 'LIST' ? latin1(await file.readExactly(start, 4)) : undefined

const subchunksOf = ({ file }: FileJob, { start, length }: RiffChunk): AsyncGenerator<RiffChunk> =>
  chunksIn(file, start + 4, start + length)

const readChunkStart = async ({ file }: FileJob, { start, length }: RiffChunk): Promise<DataView> =>
  viewOf(await file.readExactly(start, Math.min(length, 56)))

async function readHeaders(job: FileJob, headers: RiffChunk, fallbacks: Facts[]): Promise<void> {
  for await (const chunk of subchunksOf(job, headers)) {
    if (chunk.type === 'avih') {
      const main = await readChunkStart(job, chunk)
      const duration = (main.getUint32(0, true) * main.getUint32(16, true)) / 1e6
      fallbacks.push({ duration, width: main.getUint32(32, true), height: main.getUint32(36, true) })
    } else if ((await readListType(job, chunk)) === 'strl') await readStream(job, chunk)
    else await readTagChunk(job, chunk, fallbacks)
  }
}

/** Reads the video stream's own header, because the main header counts only the frames of the first gigabyte. */
async function readStream(job: FileJob, stream: RiffChunk): Promise<void> {
  const parts = new Map<string, DataView>()
  for await (const part of subchunksOf(job, stream))
    if (/^(?:str[hf]|vprp)$/.test(part.type)) parts.set(part.type, await readChunkStart(job, part))
  const [header, format, videoProperties] = ['strh', 'strf', 'vprp'].map((type) => parts.get(type))
  if (!header || !format || header.getUint32(0) !== VIDEO_STREAM_TYPE) return
  const height = Math.abs(format.getInt32(8, true))
  const ratio = videoProperties ? videoProperties.getUint16(22, true) / videoProperties.getUint16(20, true) : 0
  fillMissing(job.facts, {
    duration: (header.getUint32(32, true) * header.getUint32(20, true)) / header.getUint32(24, true),
    width: (Number.isFinite(ratio) && Math.round(height * ratio)) || format.getInt32(4, true),
    height,
  })
}

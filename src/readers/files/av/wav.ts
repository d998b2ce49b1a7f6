import { joinBytes } from '../../../model/bytes.ts'
import { latin1, looseText, viewOf } from '../bytes/binary.ts'
import { corrupt, ifInReach } from '../bytes/failures.ts'
import { type Chunk, chunksIn } from '../containers/riff.ts'
import { type Facts, fill, type Job, listOf, namesIn } from '../facts.ts'
import { SlimTag } from './id3.ts'

/** What a recorder writes while it does not know the length. */
const OPEN_ENDED = 0xffffffff
const MAX_TEXT = 8 * 1024
const INFO = new Map<string, (text: string) => Facts>([
  ['INAM', (title) => ({ title })],
  ['IART', (names) => ({ authors: namesIn(names) })],
  ['ICRD', (published) => ({ published })],
  ['ICMT', (description) => ({ description })],
  ['IKEY', (words) => ({ keywords: listOf(words) })],
])

export async function readWav(job: Job): Promise<void> {
  const { file, facts } = job
  const header = await file.exactly(0, 12)
  if (latin1(header, 8) !== 'WAVE') throw corrupt()
  const end = Math.min(viewOf(header).getUint32(4, true) + 8, file.size ?? OPEN_ENDED)
  let bytesASecond = 0
  for await (const chunk of chunksIn(file, 12, end)) {
    const { type, start, length } = chunk
    if (type === 'fmt ') bytesASecond = viewOf(await file.exactly(start, 12)).getUint32(8, true)
    else if (type !== 'data') await readTagChunk(job, chunk)
    else if (bytesASecond > 0) {
      if (length !== OPEN_ENDED) file.mustReach(start + length)
      fill(facts, { duration: (length === OPEN_ENDED ? (file.size ?? start) - start : length) / bytesASecond })
      if (job.measureOnly) return
      // Tags may follow the sound. Where some came before it, those are not missed.
      const rest = readTagChunks(job, start + length + (length % 2), end)
      return facts.title ? ifInReach(rest) : rest
    }
  }
  throw corrupt()
}

async function readTagChunks(job: Job, start: number, end: number): Promise<void> {
  for await (const chunk of chunksIn(job.file, start, end)) await readTagChunk(job, chunk)
}

async function readTagChunk(job: Job, { type, start, length }: Chunk): Promise<void> {
  const { file, facts } = job
  if (type.toLowerCase() === 'id3 ') {
    const tag = new SlimTag(job, start)
    await tag.read()
    await (await import('./tags.ts')).readTags(job, joinBytes([tag.bytes, new Uint8Array(128)]), 'audio/mpeg')
  }
  if (type !== 'LIST' || latin1(await file.exactly(start, 4)) !== 'INFO') return
  for await (const item of chunksIn(file, start + 4, start + length)) {
    const read = INFO.get(item.type)
    if (read) fill(facts, read(await looseText(await file.exactly(item.start, Math.min(item.length, MAX_TEXT)))))
  }
}

import { decodeUtf8OrLegacy, latin1 } from '../bytes/binary.ts'
import { chunksIn, type RiffChunk } from '../containers/riff.ts'
import { type Facts, type FileJob, fillMissing, listOf, splitNames } from '../facts.ts'

const MAX_TEXT = 8 * 1024
const INFO = new Map<string, (text: string) => Facts>([
  ['INAM', (title) => ({ title })],
  ['TITL', (title) => ({ title })],
  ['IART', (names) => ({ authors: splitNames(names) })],
  ['ICRD', (published) => ({ published })],
  ['ICMT', (description) => ({ description })],
  ['IKEY', (words) => ({ keywords: listOf(words) })],
])

/** Reads up to the first NUL. Any bytes after it are left over from an earlier value. */
async function readNullTerminated({ file }: FileJob, start: number, length: number): Promise<string> {
  const bytes = await file.readExactly(start, Math.min(length, MAX_TEXT))
  return decodeUtf8OrLegacy(bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes)
}

/**
 * Reads the tags in a WAV or AVI chunk, if it has any. ID3 tags go straight into the job's facts. INFO tags, which
 * cannot hold every character, and the recorder's own notes go into `fallbacks`.
 */
export async function readTagChunk(
  job: FileJob,
  { type, start, length }: RiffChunk,
  fallbacks: Facts[],
): Promise<void> {
  if (job.measureOnly) return
  if (/^id3[ 2]$/i.test(type)) await (await import('./id3.ts')).readId3(job, start)
  if (type === 'IDIT') fallbacks.push({ published: await readNullTerminated(job, start, length) })
  if (type === 'bext') fallbacks.push(await readBextChunk(job, start))
  if (type !== 'LIST' || length < 4 || latin1(await job.file.readExactly(start, 4)) !== 'INFO') return
  const info: Facts = {}
  fallbacks.unshift(info)
  for await (const item of chunksIn(job.file, start + 4, start + length)) {
    const read = item.start + item.length <= start + length && INFO.get(item.type)
    if (read) fillMissing(info, read(await readNullTerminated(job, item.start, item.length)))
  }
}

async function readBextChunk(job: FileJob, start: number): Promise<Facts> {
  const description = await readNullTerminated(job, start, 256)
  // Any character may separate the parts of the date and the time.
  const day = (await readNullTerminated(job, start + 320, 10)).replace(/\D/g, '-')
  const time = (await readNullTerminated(job, start + 330, 8)).replace(/\D/g, ':')
  // Field recorders fill the description with their settings, as `key=value` lines.
  return { description: /^\w+=/.test(description) ? undefined : description, published: time ? `${day}T${time}` : day }
}

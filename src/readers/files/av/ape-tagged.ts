import { parseBuffer } from 'music-metadata'
import { latin1, viewOf } from '../bytes/binary.ts'
import { corrupt } from '../bytes/failures.ts'
import { BLOCK } from '../bytes/file-bytes.ts'
import { fill, type Job } from '../facts.ts'
import { readEndTags } from './end-tags.ts'
import { keepingTags } from './tags.ts'

/** By its first letters: the type as the parser names it, and as we do. */
const TYPES = new Map([
  ['MA', ['audio/ape', 'audio/ape']],
  ['MP', ['audio/musepack', 'audio/x-musepack']],
  ['wv', ['audio/wavpack', 'audio/wavpack']],
])
/** A block of WavPack is longer than this only with a header of its source file in it. */
const MAX_BLOCK = 256 * 1024

/** Monkey's Audio, Musepack and WavPack. Their parsers walk through all the sound, so they get only its start. */
export async function readApeTagged(job: Job, start: number): Promise<void> {
  const { file, facts } = job
  const opening = await file.exactly(start, 8)
  const [known, mime] = TYPES.get(latin1(opening, 0, 2)) ?? []
  if (!known) throw corrupt()
  facts.mime = mime
  // The rate of DSD is stated within the first block.
  const length = mime === 'audio/wavpack' ? Math.min(viewOf(opening).getUint32(4, true) + 8, MAX_BLOCK) : BLOCK
  const excerpt = await file.upTo(start, length)
  await keepingTags(
    job,
    (options) => parseBuffer(excerpt, known, options),
    ({ duration }) => fill(facts, { duration }),
  ).catch(() => {})
  if (!job.measureOnly) {
    // Where the end is out of reach, this says so.
    await file.tail(BLOCK)
    await readEndTags(job)
  }
  if (!facts.duration) throw corrupt()
  if (mime === 'audio/wavpack') file.mustReach(start + length)
}

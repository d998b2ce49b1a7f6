import { parseBuffer } from 'music-metadata'
import { latin1, viewOf } from '../bytes/binary.ts'
import { corruptError } from '../bytes/errors.ts'
import { BLOCK_BYTES } from '../bytes/file-bytes.ts'
import { type FileJob, fillMissing } from '../facts.ts'
import { parseAndStoreTags } from './tags.ts'
import { readTrailingTags } from './trailing-tags.ts'

/** By its first letters: the type as the parser names it, and as we do. */
const TYPES = new Map([
  ['MA', ['audio/ape', 'audio/ape']],
  ['MP', ['audio/musepack', 'audio/x-musepack']],
  ['wv', ['audio/wavpack', 'audio/wavpack']],
])
/** A block of WavPack is longer than this only with a header of its source file in it. */
const MAX_WAVPACK_BLOCK_BYTES = 256 * 1024

/** Monkey's Audio, Musepack and WavPack. Their parsers walk through all the sound, so they get only its start. */
export async function readApeTagged(job: FileJob, start: number): Promise<void> {
  const { file, facts } = job
  const opening = await file.readExactly(start, 8)
  const [parserType, mime] = TYPES.get(latin1(opening, 0, 2)) ?? []
  if (!parserType) throw corruptError()
  facts.mime = mime
  // The rate of DSD is stated within the first block.
  const length =
    mime === 'audio/wavpack' ? Math.min(viewOf(opening).getUint32(4, true) + 8, MAX_WAVPACK_BLOCK_BYTES) : BLOCK_BYTES
  const excerpt = await file.readUpTo(start, length)
  await parseAndStoreTags(
    job,
    (options) => parseBuffer(excerpt, parserType, options),
    ({ duration }) => fillMissing(facts, { duration }),
  ).catch(() => {})
  if (!job.measureOnly) {
    // Where the end is out of reach, this says so.
    await file.readTail(BLOCK_BYTES)
    await readTrailingTags(job)
  }
  if (!facts.duration) throw corruptError()
  if (mime === 'audio/wavpack') file.requireLength(start + length)
}

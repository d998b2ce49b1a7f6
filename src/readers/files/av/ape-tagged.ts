import { parseBuffer } from 'music-metadata'
import { latin1, viewOf } from '../bytes/binary.ts'
import { corruptError } from '../bytes/errors.ts'
import { BLOCK_BYTES } from '../bytes/file-bytes.ts'
import { type FileJob, fillMissing } from '../facts.ts'
import { parseAndStoreTags } from './tags.ts'
import { readTrailingTags } from './trailing-tags.ts'

/** Maps the first two bytes of a file to music-metadata's MIME type and to ours. */
const TYPES = new Map([
  ['MA', ['audio/ape', 'audio/ape']],
  ['MP', ['audio/musepack', 'audio/x-musepack']],
  ['wv', ['audio/wavpack', 'audio/wavpack']],
])
/** A WavPack block exceeds this only if it embeds the header of its source file. */
const MAX_WAVPACK_BLOCK_BYTES = 256 * 1024

/** Reads Monkey's Audio, Musepack and WavPack. Their parsers would scan all the audio, so they get only the start. */
export async function readApeTagged(job: FileJob, start: number): Promise<void> {
  const { file, facts } = job
  const header = await file.readExactly(start, 8)
  const [parserType, mime] = TYPES.get(latin1(header, 0, 2)) ?? []
  if (!parserType) throw corruptError()
  facts.mime = mime
  // WavPack states a DSD sample rate inside its first block, so that whole block is read.
  const length =
    mime === 'audio/wavpack' ? Math.min(viewOf(header).getUint32(4, true) + 8, MAX_WAVPACK_BLOCK_BYTES) : BLOCK_BYTES
  const excerpt = await file.readUpTo(start, length)
  await parseAndStoreTags(
    job,
    (options) => parseBuffer(excerpt, parserType, options),
    ({ duration }) => fillMissing(facts, { duration }),
  ).catch(() => {})
  if (!job.measureOnly) {
    // `readTrailingTags` ignores a tail that is beyond the read limits. This call throws, so that it is reported.
    await file.readTail(BLOCK_BYTES)
    await readTrailingTags(job)
  }
  if (!facts.duration) throw corruptError()
  if (mime === 'audio/wavpack') file.requireLength(start + length)
}

import { joinBytes } from '../../../model/bytes.ts'
import { latin1, viewOf } from '../bytes/binary.ts'
import { ifWithinLimits } from '../bytes/errors.ts'
import { BLOCK_BYTES } from '../bytes/file-bytes.ts'
import { reserveCover } from '../cover.ts'
import type { FileJob } from '../facts.ts'
import { readTags } from './tags.ts'

const ID3V1_BYTES = 128
const APE_FOOTER_BYTES = 32

/** Reads the APE and ID3v1 tags at the end of a file. Returns their length, or 0 if the end is costly to reach. */
export async function readTrailingTags(job: FileJob): Promise<number> {
  const { file } = job
  const tail = await ifWithinLimits(file.readTailIfCheap(BLOCK_BYTES))
  if (!tail || file.size === undefined) return 0
  const footer = latin1(tail).lastIndexOf('APETAGEX')
  const hasApe = footer >= 0 && footer + APE_FOOTER_BYTES <= tail.length
  const id3v1Length = latin1(tail.subarray(-ID3V1_BYTES), 0, 3) === 'TAG' ? ID3V1_BYTES : 0
  const length = hasApe ? tail.length - footer + viewOf(tail).getUint32(footer + 12, true) : id3v1Length
  if (length === 0 || length > file.size) return 0

  // Only cover art makes an APE tag long. Taggers put it last, so the start of the tag has all the text.
  const readsWholeTag = length <= BLOCK_BYTES || (await reserveCover({ ...job, facts: {} }, length))
  const start = await ifWithinLimits(file.readUpTo(file.size - length, readsWholeTag ? length : BLOCK_BYTES))
  const tags = readsWholeTag ? [start ?? tail] : start ? shortenApeTag(start, tail.subarray(footer)) : []
  await readTags(job, joinBytes([new Uint8Array(ID3V1_BYTES * 2), ...tags]), 'audio/mpeg').catch(() => {})
  return length
}

/** Builds an APE tag from the first items of a longer one, with the length in its footer corrected. */
function shortenApeTag(start: Uint8Array, originalFooter: Uint8Array): Uint8Array[] {
  const footer = Uint8Array.from(originalFooter)
  viewOf(footer).setUint32(12, start.length, true)
  return [start, footer]
}

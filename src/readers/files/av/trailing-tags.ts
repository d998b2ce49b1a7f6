import { joinBytes } from '../../../model/bytes.ts'
import { latin1, viewOf } from '../bytes/binary.ts'
import { ifWithinLimits } from '../bytes/errors.ts'
import { BLOCK_BYTES } from '../bytes/file-bytes.ts'
import { reserveCover } from '../cover.ts'
import type { FileJob } from '../facts.ts'
import { readTags } from './tags.ts'

const OLD_TAG = 128
const APE_FOOTER = 32

/** An APE tag and ID3v1, which stand at the end of a file. Gives their length, if the end can be had cheaply. */
export async function readTrailingTags(job: FileJob): Promise<number> {
  const { file } = job
  const tail = await ifWithinLimits(file.readTailIfCheap(BLOCK_BYTES))
  if (!tail || file.size === undefined) return 0
  const footer = latin1(tail).lastIndexOf('APETAGEX')
  const hasApe = footer >= 0 && footer + APE_FOOTER <= tail.length
  const oldLength = latin1(tail.subarray(-OLD_TAG), 0, 3) === 'TAG' ? OLD_TAG : 0
  const length = hasApe ? tail.length - footer + viewOf(tail).getUint32(footer + 12, true) : oldLength
  if (length === 0 || length > file.size) return 0

  // Only a cover makes an APE tag long, and taggers put that last.
  const isWhole = length <= BLOCK_BYTES || (await reserveCover({ ...job, facts: {} }, length))
  const start = await ifWithinLimits(file.readUpTo(file.size - length, isWhole ? length : BLOCK_BYTES))
  const tags = isWhole ? [start ?? tail] : start ? shortened(start, tail.subarray(footer)) : []
  await readTags(job, joinBytes([new Uint8Array(OLD_TAG * 2), ...tags]), 'audio/mpeg').catch(() => {})
  return length
}

/** The first items of an APE tag, with a footer that says so. */
function shortened(start: Uint8Array, ending: Uint8Array): Uint8Array[] {
  const footer = Uint8Array.from(ending)
  viewOf(footer).setUint32(12, start.length, true)
  return [start, footer]
}

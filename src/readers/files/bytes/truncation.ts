import type { FileJob } from '../facts.ts'
import { latin1 } from './binary.ts'
import { truncatedError } from './errors.ts'
import { BLOCK_BYTES } from './file-bytes.ts'

/**
 * For formats that state no length: throws if the last bytes show a cut. They cost one range, and a file whose end
 * cannot be had so passes as whole.
 */
export async function throwIfTruncated(
  { file, measureOnly }: FileJob,
  looksTruncated: (tail: string) => boolean,
  length = BLOCK_BYTES,
): Promise<void> {
  if (measureOnly && !file.isFullyRead) return
  const tail = await file.readTailIfCheap(length).catch(() => undefined)
  if (tail && looksTruncated(latin1(tail))) throw truncatedError()
}

/** The zeros are those of UTF-16. */
export const lacksEndTag =
  (name: string) =>
  (tail: string): boolean =>
    !tail.replaceAll('\0', '').toLowerCase().includes(`</${name}`)

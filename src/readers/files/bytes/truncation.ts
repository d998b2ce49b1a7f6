import type { FileJob } from '../facts.ts'
import { latin1 } from './binary.ts'
import { truncatedError } from './errors.ts'
import { BLOCK_BYTES } from './file-bytes.ts'

/**
 * Throws if the last bytes show that the file is truncated. This is for formats that state no length. The check costs
 * one range request, and a file whose end cannot be fetched that way is assumed to be complete.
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

/** NULs are removed so that the end tag is also found in UTF-16. */
export const lacksEndTag =
  (name: string) =>
  (tail: string): boolean =>
    !tail.replaceAll('\0', '').toLowerCase().includes(`</${name}`)

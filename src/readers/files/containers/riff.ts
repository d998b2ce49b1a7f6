import { latin1, viewOf } from '../bytes/binary.ts'
import type { FileBytes } from '../bytes/file-bytes.ts'

export interface RiffChunk {
  type: string
  start: number
  length: number
}

const CHUNK_ID = /^\w[\w ]{3}$/

/** Yields the chunks of a RIFF file (WebP, WAV or AVI) between two offsets. Only their headers are read. */
export async function* chunksIn(
  file: FileBytes,
  start: number,
  end: number,
  isLittleEndian = true,
): AsyncGenerator<RiffChunk> {
  for (let at = start; at + 8 <= end; ) {
    const header = await file.readExactly(at, 8)
    const length = viewOf(header).getUint32(4, isLittleEndian)
    yield { type: latin1(header, 0, 4), start: at + 8, length }
    at += 8 + length
    // Some programs leave out the byte that pads an odd length.
    if (length % 2 && at + 8 <= end && !CHUNK_ID.test(latin1(await file.readUpTo(at, 4)))) at++
  }
}

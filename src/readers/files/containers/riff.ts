import { latin1, viewOf } from '../bytes/binary.ts'
import type { FileBytes } from '../bytes/file-bytes.ts'

export interface Chunk {
  type: string
  start: number
  length: number
}

/** The chunks of a RIFF file, which WebP and WAV are, between two offsets. Only their headers are read. */
export async function* chunksIn(file: FileBytes, start: number, end: number): AsyncGenerator<Chunk> {
  for (let at = start; at + 8 <= end; ) {
    const header = await file.exactly(at, 8)
    const length = viewOf(header).getUint32(4, true)
    yield { type: latin1(header, 0, 4), start: at + 8, length }
    at += 8 + length + (length % 2)
  }
}

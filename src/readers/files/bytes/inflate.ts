import { joinBytes } from '../../../model/bytes.ts'

/** Deflate gives at most about a thousand bytes for one, so one step stays within a few megabytes. */
const STEP = 2048

/** Gives the first `limit` bytes, or as many as come before any damage. */
export async function inflate(packed: Uint8Array, wrapper: 'zlib' | 'raw', limit: number): Promise<Uint8Array> {
  const { Inflate } = await import('fflate/browser')
  const pieces: Uint8Array[] = []
  let length = 0
  const stream = new Inflate((piece) => {
    pieces.push(piece)
    length += piece.length
  })
  try {
    for (let at = wrapper === 'zlib' ? 2 : 0; at < packed.length && length < limit; at += STEP)
      stream.push(packed.subarray(at, at + STEP))
  } catch (error) {
    if (length === 0) throw error
  }
  return joinBytes(pieces).subarray(0, limit)
}

import { joinBytes } from '../../../model/bytes.ts'

/** Deflate expands its input about 1,000 times at most, so one step produces only a few megabytes. */
const INPUT_STEP_BYTES = 2048

/** Returns the first `limit` bytes of the output. If the data is damaged, it returns the bytes before the damage. */
export async function inflate(compressed: Uint8Array, wrapper: 'zlib' | 'raw', limit: number): Promise<Uint8Array> {
  const { Inflate } = await import('fflate/browser')
  const chunks: Uint8Array[] = []
  let length = 0
  const stream = new Inflate((chunk) => {
    chunks.push(chunk)
    length += chunk.length
  })
  try {
    for (let at = wrapper === 'zlib' ? 2 : 0; at < compressed.length && length < limit; at += INPUT_STEP_BYTES)
      stream.push(compressed.subarray(at, at + INPUT_STEP_BYTES))
  } catch (error) {
    if (length === 0) throw error
  }
  return joinBytes(chunks).subarray(0, limit)
}

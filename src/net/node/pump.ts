import type { Transform } from 'node:stream'
import type { Zlib } from 'node:zlib'
import type { ByteSource } from '../../model/resource.ts'

export type Decompressor = Transform & Zlib

/**
 * Feeds a decoder with `first` and then with `source`, one piece at a time and only as fast as the output is read.
 * Returns any bytes after the end of the compressed stream, which `pipe` would lose.
 */
export async function* pump(
  decoder: Decompressor,
  first: Uint8Array,
  source: ByteSource,
): AsyncGenerator<Uint8Array, Uint8Array | undefined> {
  let resume = (): void => {}
  for (const event of ['readable', 'end', 'error']) decoder.on(event, () => resume())
  try {
    for (let piece: Uint8Array | undefined = first, bytesFed = 0; ; piece = await source.read()) {
      let isConsumed = false
      const onConsumed = (): void => {
        isConsumed = true
        resume()
      }
      if (piece) decoder.write(piece, onConsumed)
      else decoder.end()
      for (;;) {
        const output: Uint8Array | null = decoder.read()
        if (output) yield output
        else if (decoder.errored) throw decoder.errored
        else if (isConsumed || decoder.readableEnded) break
        else await new Promise<void>((resolve) => (resume = resolve))
      }
      if (!piece) return undefined
      bytesFed += piece.length
      if (bytesFed > decoder.bytesWritten) return piece.subarray(decoder.bytesWritten - bytesFed)
    }
  } finally {
    decoder.destroy()
  }
}

import type { ByteSource } from './resource.ts'

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1 && pieces[0]) return pieces[0]
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0))
  let offset = 0
  for (const piece of pieces) {
    whole.set(piece, offset)
    offset += piece.length
  }
  return whole
}

/** Returns a source that yields `pieces` first, and then continues with `rest`. */
export function chunkSource(pieces: readonly Uint8Array[], rest?: ByteSource): ByteSource {
  let next = 0
  return {
    read: async () => pieces[next++] ?? rest?.read(),
    cancel: () => rest?.cancel(),
  }
}

export function streamSource(stream: AsyncIterable<Uint8Array> | ReadableStream<Uint8Array> | null): ByteSource {
  if (!stream) return chunkSource([])
  const ignore = (): void => {}
  if ('getReader' in stream) {
    const reader = stream.getReader()
    return { read: async () => (await reader.read()).value, cancel: () => void reader.cancel().catch(ignore) }
  }
  const pieces = stream[Symbol.asyncIterator]()
  return { read: async () => (await pieces.next()).value, cancel: () => void pieces.return?.().catch(ignore) }
}

/** Reads until it has `minLength` bytes or the source ends. If a read fails, `pieces` keeps the earlier bytes. */
export async function readAtLeast(
  source: ByteSource,
  minLength: number,
  pieces: Uint8Array[] = [],
): Promise<Uint8Array[]> {
  for (let length = 0; length < minLength; ) {
    const piece = await source.read()
    if (!piece) break
    pieces.push(piece)
    length += piece.length
  }
  return pieces
}

/** Reads at most `limit` bytes, and then cancels the source. */
export async function readUpTo(source: ByteSource, limit: number): Promise<{ bytes: Uint8Array; complete: boolean }> {
  const bytes = joinBytes(await readAtLeast(source, limit + 1).finally(() => source.cancel()))
  return { bytes: bytes.subarray(0, limit), complete: bytes.length <= limit }
}

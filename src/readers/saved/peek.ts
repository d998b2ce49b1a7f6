import { chunkSource, joinBytes, readAtLeast } from '../../model/bytes.ts'
import type { Resource } from '../../model/resource.ts'

/** Returns the first bytes, and a resource that replays them. A read error is deferred to that resource's reader. */
export async function peek(opened: Resource, minLength: number): Promise<{ start: Uint8Array; resource: Resource }> {
  const chunks: Uint8Array[] = []
  let rest = opened.body
  try {
    await readAtLeast(rest, minLength, chunks)
  } catch (error) {
    rest = { read: () => Promise.reject(error), cancel: opened.body.cancel }
  }
  return { start: joinBytes(chunks), resource: { ...opened, body: chunkSource(chunks, rest) } }
}

import { chunkSource, joinBytes, readAtLeast } from '../../model/bytes.ts'
import type { Resource } from '../../model/resource.ts'

/** The first bytes, and a resource that starts with them again. A failure is left for its reader to meet. */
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

import { chunkSource, joinBytes, readAtLeast } from '../../model/bytes.ts'
import type { Resource } from '../../model/resource.ts'

/** The first bytes, and a resource that starts with them again. A failure is left for its reader to meet. */
export async function peek(opened: Resource, least: number): Promise<{ start: Uint8Array; resource: Resource }> {
  const pieces: Uint8Array[] = []
  let rest = opened.body
  try {
    await readAtLeast(rest, least, pieces)
  } catch (error) {
    rest = { read: () => Promise.reject(error), cancel: opened.body.cancel }
  }
  return { start: joinBytes(pieces), resource: { ...opened, body: chunkSource(pieces, rest) } }
}

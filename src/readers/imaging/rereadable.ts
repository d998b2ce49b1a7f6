import { chunkSource } from '../../model/bytes.ts'
import type { Resource } from '../../model/resource.ts'
import type { Run } from '../run.ts'

/**
 * A stream can be read only once, but a file's screenshot or colours are made after its metadata has been read. If the
 * caller asks for either, this buffers what is read and keeps the stream open until the preview ends.
 */
export function makeRereadable(resource: Resource, { plan, deadline }: Run): Resource {
  const needsPixels = plan.includes.has('screenshot') || plan.includes.has('colors')
  if (!needsPixels || resource.openRange || resource.reopen) return resource
  const { body } = resource
  const kept: Uint8Array[] = []
  const keeping = {
    async read() {
      const piece = await body.read()
      if (piece) kept.push(piece)
      return piece
    },
    cancel() {},
  }
  deadline.race(new Promise(() => {})).catch(() => body.cancel())
  return { ...resource, body: keeping, reopen: async () => ({ ...resource, body: chunkSource(kept, body) }) }
}

import { chunkSource } from '../../model/bytes.ts'
import type { Resource } from '../../model/resource.ts'
import type { Run } from '../run.ts'

/**
 * A stream can be read only once, but a file's picture is made after the file has been read. So where one is asked
 * for, what is read is kept, and the stream stays open until the preview ends.
 */
export function makeRereadable(resource: Resource, { settings, deadline }: Run): Resource {
  const needsPixels = settings.include.some((part) => part === 'screenshot' || part === 'colors')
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

import type { ImageTools } from '../model/imaging.ts'
import type { Renderer } from '../net/browser/renderer.ts'
import type { SharedState, SharingOptions } from '../net/politeness/shared-state.ts'
import type { Runtime } from '../net/runtime.ts'
import type { Transport } from '../net/transport.ts'

/** The least recently used client is dropped without being closed, because its idle connections close by themselves. */
const MAX_CLIENTS = 16

const localFiles = (): Promise<typeof import('../net/node/local-file.ts')> => import('../net/node/local-file.ts')

export function nodeRuntime(sharing: SharingOptions = {}): Runtime {
  const clients = new Map<string, Transport>()
  // These hold the objects and not promises of them, so that a failed import is tried again.
  let state: SharedState | undefined
  let renderer: Renderer | undefined
  let imageTools: ImageTools | undefined
  return {
    async sharedState() {
      const { createSharedState } = await import('../net/politeness/shared-state.ts')
      state ??= createSharedState(sharing)
      return state
    },
    async transportFor(settings) {
      const { NodeClient } = await import('../net/node/client.ts')
      const key = JSON.stringify([settings.allowPrivate, settings.proxy, settings.blockUrls])
      const client = clients.get(key) ?? new NodeClient(settings)
      clients.delete(key)
      clients.set(key, client)
      for (const oldest of [...clients.keys()].slice(0, -MAX_CLIENTS)) clients.delete(oldest)
      return client
    },
    files: {
      urlOf: async (pathOrUrl) => (await localFiles()).localFileUrl(pathOrUrl),
      open: async (url) => (await localFiles()).openLocalFile(url),
    },
    workerPool: async (program) => (await import('../net/node/worker-pool.ts')).workerPoolFor(program),
    async browser() {
      const { BrowserPool } = await import('../net/browser/pool.ts')
      renderer ??= new BrowserPool()
      return renderer
    },
    async imageTools() {
      const { createImageTools } = await import('../readers/imaging/node/tools.ts')
      imageTools ??= createImageTools()
      return imageTools
    },
    async close() {
      const open = [...clients.values(), renderer, imageTools]
      clients.clear()
      renderer = undefined
      imageTools = undefined
      await Promise.allSettled(open.map(async (each) => each?.close()))
    },
  }
}

import type { ImageTools } from '../model/imaging.ts'
import type { Renderer } from '../net/browser/renderer.ts'
import type { SharedState, SharingOptions } from '../net/politeness/shared-state.ts'
import type { Runtime } from '../net/runtime.ts'
import type { Transport } from '../net/transport.ts'

/** The least recently used client is dropped without being closed, because its idle connections close by themselves. */
const MAX_CLIENTS = 16

const localFiles = (): Promise<typeof import('../net/node/local-file.ts')> => import('../net/node/local-file.ts')

export function nodeRuntime(sharing: SharingOptions = {}): Runtime {
  const clients = new Map<string, Promise<Transport>>()
  let state: Promise<SharedState> | undefined
  let renderer: Promise<Renderer> | undefined
  let imageTools: Promise<ImageTools> | undefined
  return {
    sharedState: () =>
      (state ??= import('../net/politeness/shared-state.ts').then(({ createSharedState }) =>
        createSharedState(sharing),
      )),
    transportFor(settings) {
      const key = JSON.stringify([settings.allowPrivate, settings.proxy, settings.blockUrls])
      const client =
        clients.get(key) ?? import('../net/node/client.ts').then(({ NodeClient }) => new NodeClient(settings))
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
    browser: () => (renderer ??= import('../net/browser/pool.ts').then(({ BrowserPool }) => new BrowserPool())),
    imageTools: () =>
      (imageTools ??= import('../readers/imaging/node/tools.ts').then(({ createImageTools }) => createImageTools())),
    async close() {
      const open = [...clients.values(), renderer, imageTools]
      clients.clear()
      renderer = undefined
      imageTools = undefined
      await Promise.allSettled(open.map(async (each) => (await each)?.close()))
    },
  }
}

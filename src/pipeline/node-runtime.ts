import type { ImageTools } from '../model/imaging.ts'
import type { Renderer } from '../net/browser/renderer.ts'
import { minimalState, type SharedState } from '../net/politeness/shared-state.ts'
import type { Runtime } from '../net/runtime.ts'
import type { Transport } from '../net/transport.ts'

/** Idle connections close by themselves, so a client that is dropped needs no closing. */
const MAX_CLIENTS = 16

const localFiles = (): Promise<typeof import('../net/node/local-file.ts')> => import('../net/node/local-file.ts')

export function nodeRuntime(neighbourhood: SharedState = minimalState()): Runtime {
  const clients = new Map<string, Promise<Transport>>()
  let renderer: Promise<Renderer> | undefined
  let pictures: Promise<ImageTools> | undefined
  return {
    ...neighbourhood,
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
    selectInThread: async (deadline) => (await import('../readers/rules/node/threads.ts')).selectInThread(deadline),
    workerPool: async (program) => (await import('../net/node/worker-pool.ts')).workerPoolFor(program),
    browser: () => (renderer ??= import('../net/browser/pool.ts').then(({ BrowserPool }) => new BrowserPool())),
    pictures: () =>
      (pictures ??= import('../readers/imaging/node/tools.ts').then(({ createImageTools: pictureTools }) =>
        pictureTools(),
      )),
    async close() {
      const open = [...clients.values(), renderer, pictures]
      clients.clear()
      renderer = undefined
      pictures = undefined
      await Promise.allSettled(open.map(async (each) => (await each)?.close()))
    },
  }
}

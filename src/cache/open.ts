import type { CacheStore, previewerOptions } from '../model/options/cache.ts'
import type { Checked } from '../model/options/index.ts'
import { Cache } from './cache.ts'
import { Layers } from './layers.ts'
import { openStore } from './stores/index.ts'

export interface OpenCache {
  cache: Cache
  layers?: Layers
  close(): unknown
}

interface Surroundings {
  ttl: number
  /** For when the `cache` option is left out. */
  defaultStore?(): CacheStore
  onFailure?(error: unknown): void
}

/** The cache that the options describe. */
export async function openCache(
  { cache: given, maxMemoryBytes, maxDiskBytes, maxPerSite }: Checked<typeof previewerOptions>,
  { ttl, defaultStore, onFailure }: Surroundings,
): Promise<OpenCache> {
  const opened = given && given !== true ? await openStore(given, maxDiskBytes) : undefined
  const store = given === undefined ? defaultStore?.() : opened?.store
  const layers = given === false ? undefined : new Layers(maxMemoryBytes, store, onFailure)
  const close = (): unknown => {
    layers?.leaveStore()
    return opened?.close()
  }
  return { cache: new Cache(layers, { ttl, maxPerSite }), layers, close }
}

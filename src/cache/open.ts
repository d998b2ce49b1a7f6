import type { previewerOptions } from '../model/options/cache.ts'
import type { Checked } from '../model/options/index.ts'
import { Cache } from './cache.ts'
import { Layers } from './layers.ts'
import { type PlaceSource, Places } from './places.ts'
import { openStore } from './stores/index.ts'
import type { Store } from './stores/store.ts'

export interface OpenCache {
  cache: Cache
  layers?: Layers
  close(): unknown
}

interface Surroundings {
  ttl: number
  /** For when the `cache` option names none. */
  defaultStore?: Store
  places?: PlaceSource
  onFailure?(error: unknown): void
}

/** The cache that the options describe. */
export async function openCache(
  { cache: given, maxMemoryBytes, maxDiskBytes, maxPerSite }: Checked<typeof previewerOptions>,
  { ttl, defaultStore, places = new Places(maxPerSite), onFailure }: Surroundings,
): Promise<OpenCache> {
  const opened = given && given !== true ? await openStore(given, maxDiskBytes) : undefined
  const store = opened?.store ?? defaultStore
  const layers = given === false ? undefined : new Layers(maxMemoryBytes, store, onFailure)
  const close = (): unknown => {
    layers?.leaveStore()
    return opened?.close()
  }
  return { cache: new Cache(layers, ttl, places), layers, close }
}

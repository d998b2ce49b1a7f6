import type { previewerOptions } from '../model/options/cache.ts'
import type { OptionValues } from '../model/options/index.ts'
import { HostLimiter, type PermitSource } from '../net/politeness/host-limiter.ts'
import { Cache } from './cache.ts'
import { openStore } from './stores/index.ts'
import type { Store } from './stores/store.ts'
import { TieredStore } from './tiered-store.ts'

export interface OpenCache {
  cache: Cache
  tiers?: TieredStore
  close(): unknown
}

interface CacheSetup {
  ttl: number
  /** For when the `cache` option names none. */
  defaultStore?: Store
  places?: PermitSource
  onFailure?(error: unknown): void
}

/** The cache that the options describe. */
export async function openCache(
  { cache: given, maxMemoryBytes, maxDiskBytes, maxPerSite }: OptionValues<typeof previewerOptions>,
  { ttl, defaultStore, places = new HostLimiter(maxPerSite), onFailure }: CacheSetup,
): Promise<OpenCache> {
  const opened = given && given !== true ? await openStore(given, maxDiskBytes) : undefined
  const store = opened?.store ?? defaultStore
  const layers = given === false ? undefined : new TieredStore(maxMemoryBytes, store, onFailure)
  const close = (): unknown => {
    layers?.detachStore()
    return opened?.close()
  }
  return { cache: new Cache(layers, ttl, places), tiers: layers, close }
}

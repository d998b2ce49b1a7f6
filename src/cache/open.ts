import { messageOf } from '../model/errors.ts'
import type { previewerOptions } from '../model/options/cache.ts'
import type { OptionValues } from '../model/options/index.ts'
import { HostLimiter, type PermitSource } from '../net/politeness/host-limiter.ts'
import { Cache } from './cache.ts'
import { type CacheLog, debugLog } from './log.ts'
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
  /** The store to use if the `cache` option names none. */
  defaultStore?: Store
  permits?: PermitSource
  log?: CacheLog
}

/** Opens the cache that the options describe. */
export async function openCache(
  { cache: given, maxMemoryBytes, maxDiskBytes, maxPerSite }: OptionValues<typeof previewerOptions>,
  { ttl, defaultStore, permits = new HostLimiter(maxPerSite), log = debugLog }: CacheSetup,
): Promise<OpenCache> {
  const opened = given && given !== true ? await openStore(given, maxDiskBytes) : undefined
  const onFailure = (error: unknown): void =>
    log.warn({ cause: messageOf(error) }, "The cache's store failed; previews continue without it.")
  const tiers = given === false ? undefined : new TieredStore(maxMemoryBytes, opened?.store ?? defaultStore, onFailure)
  const cache = new Cache(tiers, ttl, permits, log)
  const close = (): unknown => {
    cache.close()
    return opened?.close()
  }
  return { cache, tiers, close }
}

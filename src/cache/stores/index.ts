import { type CacheStore, DAY } from '../../model/options/cache.ts'
import { missingPeer } from '../../model/package/peers.ts'
import { indexedStore } from './indexed-store.ts'
import { connectRedis } from './redis.ts'
import { redisStore } from './redis-store.ts'
import { explainDatabaseError, openDatabase } from './sqlite.ts'
import { sqliteStore } from './sqlite-store.ts'
import { IMAGE_SHARE, type Store } from './store.ts'

export interface OpenStore {
  store: Store
  close(): unknown
}

/** memcached interprets any longer expiry as a date. */
const MEMCACHED_MAX_TTL = 30 * DAY
const MEMCACHED_MAX_BYTES = 1000 * 1000

async function openMemcached(url: string): Promise<OpenStore> {
  const { Client } = (await import('memjs').catch(missingPeer('memjs', 'memcached'))).default
  const servers = url.slice('memcached://'.length).replace(/\/$/, '')
  // `retries` counts the first try too.
  const client = Client.create(servers, { retries: 1, timeout: 1, logger: { log() {} } })
  const store: CacheStore = {
    get: async (key) => (await client.get(key)).value?.toString(),
    set(key, value, ttl) {
      const bytes = Buffer.from(value)
      if (bytes.length > MEMCACHED_MAX_BYTES) return client.delete(key)
      return client.set(key, bytes, { expires: Math.ceil(Math.min(ttl, MEMCACHED_MAX_TTL) / 1000) })
    },
    delete: (key) => client.delete(key),
  }
  return { store: indexedStore(store), close: () => client.close() }
}

async function openSqlite(path: string, maxBytes: number): Promise<OpenStore> {
  const database = await openDatabase(path)
  try {
    return { store: await sqliteStore(database, maxBytes), close: () => database.close() }
  } catch (error) {
    database.close()
    throw explainDatabaseError(path, error) ?? error
  }
}

/** Opens the store that the `cache` option names. If the caller passed a store object, the caller must close it. */
export async function openStore(given: string | CacheStore, maxDiskBytes: number): Promise<OpenStore> {
  if (typeof given !== 'string') return { store: indexedStore(given), close() {} }
  if (given.startsWith('memcached:')) return openMemcached(given)
  if (given.startsWith('sqlite:')) return openSqlite(given.replace(/^sqlite:(?:\/\/)?/, ''), maxDiskBytes)
  const redis = await connectRedis(given)
  return { store: redisStore(redis, maxDiskBytes * IMAGE_SHARE), close: () => redis.disconnect() }
}

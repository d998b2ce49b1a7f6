import { setTimeout as sleep } from 'node:timers/promises'
import { messageOf } from '../../model/errors.ts'
import { type CacheLog, debugLog } from '../log.ts'
import { type Database, isDamaged, isLocked } from './sqlite.ts'
import { bytesOnDisk, CACHE_TABLES, type CacheRow, CacheTable } from './sqlite-table.ts'
import { groupOfKey, IMAGE_SHARE, isImageKey, type Store } from './store.ts'

/** At most this many bytes wait in memory for a lock to end. Further entries are not stored. */
const MAX_UNWRITTEN_BYTES = 8 * 1024 * 1024
const RETRY_DELAY = 20
const FLUSH_TIMEOUT = 700
/** A repair that fails is not tried again for this long, because it blocks the event loop. */
const REPAIR_PAUSE = 30_000

/** No caller waits for another process's lock. While the file is locked, changes are buffered and written later. */
async function openTables(database: Database, maxBytes: number): Promise<Store> {
  const previews = await CacheTable.open(database, 'cache', 8)
  const images = await CacheTable.open(database, 'pictures', 1)
  const tableOf = (key: string): CacheTable => (isImageKey(key) ? images : previews)
  const unwritten = new Map<string, CacheRow | undefined>()
  let unwrittenBytes = 0
  let isRetryDue = false

  function writeAll(): void {
    const changes = [...unwritten]
    unwritten.clear()
    unwrittenBytes = 0
    for (const [key, row] of changes) tableOf(key).put(key, row)
    previews.evictTo(maxBytes - images.evictTo(maxBytes * IMAGE_SHARE))
  }

  function flush(): void {
    try {
      database.writeNow(writeAll)
    } catch (error) {
      if (!isLocked(error)) throw error
      if (!isRetryDue) setTimeout(flushLater, RETRY_DELAY).unref()
      isRetryDue = true
    }
  }

  function flushLater(): void {
    isRetryDue = false
    try {
      if (unwritten.size > 0) flush()
    } catch {
      // The next caller's write hits the same error and reports it.
    }
  }

  // The size limit may have been lowered since the last run, so eviction runs at once.
  await database
    .write(() => {
      writeAll()
      database.exec('PRAGMA incremental_vacuum')
    }, 0)
    .catch((error: unknown) => isLocked(error) || Promise.reject(error))

  return {
    get: (key) => (unwritten.has(key) ? unwritten.get(key)?.value : tableOf(key).get(key)),
    set(key, value, ttl) {
      const bytes = bytesOnDisk(value)
      if (bytes > maxBytes * (isImageKey(key) ? IMAGE_SHARE : 1 - IMAGE_SHARE)) return
      // Tombstones and backoffs get extra room, so that entries cannot crowd them out.
      if (unwrittenBytes < MAX_UNWRITTEN_BYTES * (groupOfKey(key) ? 1 : 2)) {
        unwritten.set(key, { value, bytes, expiresAt: Date.now() + ttl })
        unwrittenBytes += bytes
      }
      flush()
    },
    keysOf: (group) => [
      ...previews.keysOf(group),
      ...images.keysOf(group),
      ...[...unwritten.keys()].filter((key) => groupOfKey(key) === group),
    ],
    delete(_family, keys) {
      for (const key of keys) unwritten.set(key, undefined)
      flush()
    },
    flush: () => database.write(writeAll, FLUSH_TIMEOUT),
  }
}

/** Another process may have been killed while it rebuilt the cache. */
const isMissingTable = (error: unknown): boolean => messageOf(error).includes('no such table')

/** Opens the cache's tables. Whenever they turn out to be damaged, they are replaced by empty ones. */
export async function sqliteStore(database: Database, maxBytes: number, log: CacheLog = debugLog): Promise<Store> {
  let repairing: Promise<void> | undefined

  async function reopen(error: unknown): Promise<Store> {
    if (isDamaged(error)) {
      log.warn({ cause: messageOf(error) }, 'The SQLite file is damaged. Emptying the cache, and keeping the jobs.')
      await database.discard(CACHE_TABLES)
    } else if (!isMissingTable(error)) throw error
    return openTables(database, maxBytes)
  }

  let tables = await openTables(database, maxBytes).catch(reopen)

  async function repair(error: unknown): Promise<void> {
    try {
      tables = await reopen(error)
    } catch (cause) {
      log.error({ err: cause }, 'The cache could not be rebuilt. If the jobs are damaged too, restore a backup.')
      await sleep(REPAIR_PAUSE, undefined, { ref: false })
    }
  }

  /** The call itself still fails, and the cache continues without its store until the repair has ended. */
  function onError(error: unknown): never {
    if (isDamaged(error) || isMissingTable(error)) repairing ??= repair(error).finally(() => (repairing = undefined))
    throw error
  }

  function attempt<T>(use: () => T): T {
    try {
      return use()
    } catch (error) {
      return onError(error)
    }
  }

  return {
    get: (key) => attempt(() => tables.get(key)),
    set: (key, value, ttl) => attempt(() => tables.set(key, value, ttl)),
    keysOf: (group) => attempt(() => tables.keysOf(group)),
    delete: (group, keys) => attempt(() => tables.delete(group, keys)),
    flush: async () => tables.flush?.().catch(onError),
  }
}

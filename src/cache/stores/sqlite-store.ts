import { type Database, isLocked } from './sqlite.ts'
import { bytesOnDisk, type CacheRow, CacheTable } from './sqlite-table.ts'
import { groupOfKey, IMAGE_SHARE, isImageKey, type Store } from './store.ts'

/** What may wait in memory for a lock to end. Past that, entries go unstored. */
const MOST_UNWRITTEN = 8 * 1024 * 1024
const RETRY = 20
const TIME_TO_WRITE = 700

/** No caller waits for another process's lock: a change that meets one is held, and written once it has ended. */
export async function sqliteStore(database: Database, maxBytes: number): Promise<Store> {
  const previews = await CacheTable.open(database, 'cache', 8)
  const pictures = await CacheTable.open(database, 'pictures', 1)
  const tableOf = (key: string): CacheTable => (isImageKey(key) ? pictures : previews)
  const unwritten = new Map<string, CacheRow | undefined>()
  let unwrittenBytes = 0
  let isRetryDue = false

  function writeAll(): void {
    const changes = [...unwritten]
    unwritten.clear()
    unwrittenBytes = 0
    for (const [key, row] of changes) tableOf(key).put(key, row)
    previews.evictTo(maxBytes - pictures.evictTo(maxBytes * IMAGE_SHARE))
  }

  function flush(): void {
    try {
      database.writeNow(writeAll)
    } catch (error) {
      if (!isLocked(error)) throw error
      if (!isRetryDue) setTimeout(flushLater, RETRY).unref()
      isRetryDue = true
    }
  }

  function flushLater(): void {
    isRetryDue = false
    try {
      if (unwritten.size > 0) flush()
    } catch {
      // The next caller's change meets the same fault, and reports it.
    }
  }

  // The limit may be lower than it was.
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
      // The small notes beside the entries have room of their own.
      if (unwrittenBytes < MOST_UNWRITTEN * (groupOfKey(key) ? 1 : 2)) {
        unwritten.set(key, { value, bytes, expiresAt: Date.now() + ttl })
        unwrittenBytes += bytes
      }
      flush()
    },
    keysOf: (family) => [
      ...previews.keysOf(family),
      ...pictures.keysOf(family),
      ...[...unwritten.keys()].filter((key) => groupOfKey(key) === family),
    ],
    delete(_family, keys) {
      for (const key of keys) unwritten.set(key, undefined)
      flush()
    },
    flush: () => database.write(writeAll, TIME_TO_WRITE),
  }
}

import type { CacheStore } from '../../model/options/cache.ts'
import { MINUTE } from '../../model/options/cache.ts'
import { type Database, migrate } from './sqlite.ts'

// The total is kept by triggers, so that it is right when several processes write.
const SCHEMA = [
  `CREATE TABLE cache (key TEXT NOT NULL UNIQUE, expires_at INTEGER NOT NULL, bytes INTEGER NOT NULL, value TEXT NOT NULL);
  CREATE INDEX cache_by_expiry ON cache (expires_at);
  CREATE TABLE cache_total (bytes INTEGER NOT NULL);
  INSERT INTO cache_total VALUES (0);
  CREATE TRIGGER cache_added BEFORE INSERT ON cache BEGIN
    DELETE FROM cache WHERE key = new.key;
    UPDATE cache_total SET bytes = bytes + new.bytes;
  END;
  CREATE TRIGGER cache_removed AFTER DELETE ON cache BEGIN UPDATE cache_total SET bytes = bytes - old.bytes; END`,
]

const PAGE = 4096
/** The key, in the table and in its index, and the row's other columns. */
const ROW_OVERHEAD = 200
/** Rows go a few at a time, since nothing else runs meanwhile. */
const EXPIRED_AT_ONCE = 500
const OLDEST_AT_ONCE = 8

/** Rows do not straddle pages, so one of 2,100 bytes has a page to itself. */
function bytesOnDisk(value: string): number {
  const bytes = Buffer.byteLength(value) + ROW_OVERHEAD
  return Math.ceil(bytes < PAGE ? PAGE / Math.floor(PAGE / bytes) : PAGE * Math.ceil(bytes / PAGE))
}

/** Past `maxBytes`, what has expired goes first, and then what was written first. */
export function sqliteStore(database: Database, maxBytes: number): CacheStore {
  migrate(database, 'cache', SCHEMA)
  const select = database.prepare('SELECT value FROM cache WHERE key = ? AND expires_at > ?')
  const insert = database.prepare('INSERT INTO cache VALUES (?, ?, ?, ?)')
  const total = database.prepare('SELECT bytes FROM cache_total')
  const dropping = (which: string) =>
    database.prepare(`DELETE FROM cache WHERE rowid IN (SELECT rowid FROM cache ${which})`)
  const dropExpired = dropping(`WHERE expires_at <= ? LIMIT ${EXPIRED_AT_ONCE}`)
  const dropOldest = dropping(`ORDER BY rowid LIMIT ${OLDEST_AT_ONCE}`)
  let sweptAt = 0

  function makeRoom(bytes: number): void {
    while ((total.get() as { bytes: number }).bytes + bytes > maxBytes) {
      if (dropExpired.run(Date.now()).changes === 0 && dropOldest.run().changes === 0) return
    }
  }

  // The limit may be lower than it was.
  makeRoom(0)
  database.exec('PRAGMA incremental_vacuum')

  return {
    get: (key) => (select.get(key, Date.now()) as { value: string } | undefined)?.value,
    set(key, value, ttl) {
      const now = Date.now()
      const bytes = bytesOnDisk(value)
      if (now - sweptAt > MINUTE && dropExpired.run(now).changes < EXPIRED_AT_ONCE) sweptAt = now
      if (bytes > maxBytes) return
      makeRoom(bytes)
      insert.run(key, now + ttl, bytes, value)
    },
  }
}

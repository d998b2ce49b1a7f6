import type { Database, Statement } from './sqlite.ts'

/** Every table of the cache. They hold only copies, so they may be discarded. */
export const CACHE_TABLES: readonly string[] = ['cache', 'cache_total', 'pictures', 'pictures_total']

// The total is kept by triggers, so that it is right when several processes write.
const schemaOf = (table: string): string[] => [
  `CREATE TABLE ${table} (key TEXT NOT NULL UNIQUE, expires_at INTEGER NOT NULL, bytes INTEGER NOT NULL, value TEXT NOT NULL);
  CREATE INDEX ${table}_by_expiry ON ${table} (expires_at);
  CREATE TABLE ${table}_total (bytes INTEGER NOT NULL);
  INSERT INTO ${table}_total VALUES (0);
  CREATE TRIGGER ${table}_added BEFORE INSERT ON ${table} BEGIN
    DELETE FROM ${table} WHERE key = new.key;
    UPDATE ${table}_total SET bytes = bytes + new.bytes;
  END;
  CREATE TRIGGER ${table}_removed AFTER DELETE ON ${table} BEGIN
    UPDATE ${table}_total SET bytes = bytes - old.bytes;
  END`,
]

const PAGE = 4096
/** The bytes of the key, which is in both the table and its index, and of the row's other columns. */
const ROW_OVERHEAD = 200
/** Rows are deleted in small batches, because SQLite calls block the event loop. */
const EXPIRED_AT_ONCE = 500
const SWEEP = 60_000

/** Rows do not straddle pages, so one of 2,100 bytes has a page to itself. */
export function bytesOnDisk(value: string): number {
  const bytes = Buffer.byteLength(value) + ROW_OVERHEAD
  return Math.ceil(bytes < PAGE ? PAGE / Math.floor(PAGE / bytes) : PAGE * Math.ceil(bytes / PAGE))
}

export interface CacheRow {
  value: string
  expiresAt: number
  bytes: number
}

/** Holds all the SQL of the cache. The caller must wrap changes in a transaction. */
export class CacheTable {
  readonly #sql: Record<'get' | 'under' | 'insert' | 'delete' | 'total' | 'dropExpired' | 'dropOldest', Statement>
  #sweptAt = 0

  static async open(database: Database, table: string, oldestAtOnce: number): Promise<CacheTable> {
    await database.migrate(table, schemaOf(table))
    return new CacheTable(database, table, oldestAtOnce)
  }

  constructor(database: Database, table: string, oldestAtOnce: number) {
    const dropping = (which: string): Statement =>
      database.prepare(`DELETE FROM ${table} WHERE rowid IN (SELECT rowid FROM ${table} ${which})`)
    this.#sql = {
      get: database.prepare(`SELECT value FROM ${table} WHERE key = ? AND expires_at > ?`),
      // "0" sorts right after "/", so this range is a prefix search that uses the index.
      under: database.prepare(`SELECT key FROM ${table} WHERE key > :group || '/' AND key < :group || '0'`),
      insert: database.prepare(`INSERT INTO ${table} VALUES (?, ?, ?, ?)`),
      delete: database.prepare(`DELETE FROM ${table} WHERE key = ?`),
      total: database.prepare(`SELECT bytes FROM ${table}_total`),
      dropExpired: dropping(`WHERE expires_at <= ? LIMIT ${EXPIRED_AT_ONCE}`),
      dropOldest: dropping(`ORDER BY rowid LIMIT ${oldestAtOnce}`),
    }
  }

  get bytes(): number {
    return (this.#sql.total.get() as { bytes: number }).bytes
  }

  get(key: string): string | undefined {
    return (this.#sql.get.get(key, Date.now()) as { value: string } | undefined)?.value
  }

  keysOf(group: string): string[] {
    return (this.#sql.under.all({ group }) as { key: string }[]).map(({ key }) => key)
  }

  /** Stores a row, or deletes the key if `row` is undefined. */
  put(key: string, row: CacheRow | undefined): void {
    if (row) this.#sql.insert.run(key, row.expiresAt, row.bytes, row.value)
    else this.#sql.delete.run(key)
  }

  /** Evicts expired rows first and then the oldest. Returns the bytes that remain. */
  evictTo(maxBytes: number): number {
    const { dropExpired, dropOldest } = this.#sql
    const now = Date.now()
    if (now - this.#sweptAt > SWEEP && dropExpired.run(now).changes < EXPIRED_AT_ONCE) this.#sweptAt = now
    for (;;) {
      const { bytes } = this
      if (bytes <= maxBytes || (dropExpired.run(now).changes === 0 && dropOldest.run().changes === 0)) return bytes
    }
  }
}

import { mkdirSync } from 'node:fs'
import { open } from 'node:fs/promises'
import { dirname } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type Sqlite from 'libsql'
import { DescryError, messageOf } from '../../model/errors.ts'

export interface Statement {
  get(...values: unknown[]): unknown
  all(...values: unknown[]): unknown[]
  run(...values: unknown[]): { changes: number; lastInsertRowid: number | bigint }
}

/** How long a write waits for another process's lock, unless it says otherwise. */
const LOCK_TIMEOUT = 5000
const MAX_PAUSE = 50

const codeOf = (error: unknown): string => String(Object(error).code)

export const isLocked = (error: unknown): boolean => /^SQLITE_(?:BUSY|LOCKED)/.test(codeOf(error))

export const isDamaged = (error: unknown): boolean => /^SQLITE_(?:CORRUPT|NOTADB)/.test(codeOf(error))

/** SQLite's own busy timeout would block the event loop, so this retries with exponential backoff instead. */
async function whenUnlocked<T>(work: () => T, timeout = LOCK_TIMEOUT): Promise<T> {
  const endsAt = performance.now() + timeout
  for (let pause = 1; ; pause = Math.min(2 * pause, MAX_PAUSE)) {
    try {
      return work()
    } catch (error) {
      if (!isLocked(error) || performance.now() + pause > endsAt) throw error
    }
    await sleep(pause)
  }
}

/**
 * A SQLite file that several processes may share. Reads never wait. Every change must go through `write`, because a
 * prepared statement that hits a lock outside a transaction stays half run, and no later transaction can then commit.
 */
export class Database {
  readonly #connection: Sqlite.Database
  readonly #path: string

  constructor(connection: Sqlite.Database) {
    this.#connection = connection
    this.#path = (connection.prepare('PRAGMA database_list').all() as [{ file: string }])[0].file
  }

  prepare(sql: string): Statement {
    return this.#connection.prepare(sql)
  }

  exec(sql: string): void {
    this.#connection.exec(sql)
  }

  /** Runs `work` in one transaction, at once if the file is not locked. The commit survives a killed process. */
  write<T>(work: () => T, timeout?: number): Promise<T> {
    return whenUnlocked(() => this.writeNow(work), timeout)
  }

  /** Like `write`, but throws if the file is locked. */
  writeNow<T>(work: () => T): T {
    if (!this.#connection.open) throw new Error('The database is closed')
    this.exec('BEGIN IMMEDIATE')
    try {
      const result = work()
      this.exec('COMMIT')
      return result
    } catch (error) {
      // A full disk ends the transaction by itself.
      if (this.#connection.inTransaction) this.exec('ROLLBACK')
      throw error
    }
  }

  /** Like `write`, but the commit also survives a power cut. It syncs the log as `synchronous = FULL` would, but off the event loop. */
  async writeDurably<T>(work: () => T): Promise<T> {
    const result = await this.write(work)
    const log = await open(`${this.#path}-wal`, 'r+')
    await log.datasync().finally(() => log.close())
    return result
  }

  /**
   * Brings the tables of one part, such as the cache, up to date. `steps` holds the SQL of each version in order.
   * Never change a released step, but add one after it.
   */
  async migrate(part: string, steps: readonly string[]): Promise<void> {
    const missing = (): readonly string[] => {
      const [row] = this.prepare('SELECT version FROM schema_versions WHERE part = ?').all(part)
      const { version = 0 } = (row ?? {}) as { version?: number }
      if (version <= steps.length) return steps.slice(version)
      throw new DescryError(
        'invalid_option',
        `${this.#path} was written by a newer Descry: its ${part} tables are at version ${version}, and this one ` +
          `knows ${steps.length}. Upgrade Descry, or name another place for the data.`,
      )
    }
    if ((await whenUnlocked(missing)).length === 0) return
    await this.write(() => {
      for (const step of missing()) this.exec(step)
      this.prepare('INSERT OR REPLACE INTO schema_versions VALUES (?, ?)').run(part, steps.length)
    })
  }

  /**
   * Removes tables that may be damaged, and their versions, so that `migrate` creates them again. `DROP TABLE` would
   * read the damaged pages, so the tables are taken out of the schema instead, and `VACUUM` then frees their pages.
   */
  async discard(tables: readonly string[]): Promise<void> {
    const names = tables.map((table) => `'${table}'`).join()
    await this.write(() => {
      const [{ schema_version }] = this.prepare('PRAGMA schema_version').all() as [{ schema_version: number }]
      // The new schema version tells the other processes to read the schema again.
      this.exec(`
        DELETE FROM schema_versions WHERE part IN (${names});
        PRAGMA writable_schema = ON;
        DELETE FROM sqlite_master WHERE tbl_name IN (${names});
        PRAGMA schema_version = ${schema_version + 1};
        PRAGMA writable_schema = RESET`)
    })
    await whenUnlocked(() => this.exec('VACUUM'))
  }

  close(): void {
    if (!this.#connection.open) return
    try {
      // libsql keeps the file open while a statement lives, and would leave the latest changes in the log alone.
      this.exec('PRAGMA wal_checkpoint(TRUNCATE)')
    } catch {
      // The changes are safe in the write-ahead log too.
    }
    this.#connection.close()
  }
}

/** On a platform for which libsql has no binary, it is either not installed or fails to load. */
export async function loadSqlite(): Promise<typeof Sqlite> {
  const loaded = await import('libsql').catch((cause: unknown) => {
    const message =
      `SQLite needs the package libsql, which is missing or has no binary for ${process.platform} on ` +
      `${process.arch}. Try: npm install libsql. Or use Redis in its place: npm install ioredis bullmq, and pass ` +
      '--redis to the service, or a redis:// URL as the cache.'
    throw new DescryError('missing_dependency', message, { cause })
  })
  return loaded.default
}

function setUp(connection: Sqlite.Database): Database {
  const [{ journal_mode }] = connection.prepare('PRAGMA journal_mode').all() as [{ journal_mode: string }]
  // Both settings need the lock and are stored in the file, so they are set only once.
  if (journal_mode !== 'wal') connection.exec('PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL')
  connection.exec(`
    PRAGMA synchronous = NORMAL;
    PRAGMA journal_size_limit = 8388608;
    CREATE TABLE IF NOT EXISTS schema_versions (part TEXT PRIMARY KEY, version INTEGER NOT NULL)`)
  return new Database(connection)
}

/** Opens the file, or creates it. */
export async function openDatabase(path: string): Promise<Database> {
  const Connection = await loadSqlite()
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 })
    const connection = new Connection(path)
    return await whenUnlocked(() => setUp(connection))
  } catch (cause) {
    throw (
      explainDatabaseError(path, cause) ??
      unusableFileError(path, `${whyNotOpened(cause)}. Name a place that Descry may write to`, cause)
    )
  }
}

const unusableFileError = (path: string, reason: string, cause: unknown): DescryError =>
  new DescryError('invalid_option', `Cannot use ${path} as a database: ${reason}.`, { cause })

function whyNotOpened(cause: unknown): string {
  if (/^(?:EEXIST|ENOTDIR)$/.test(codeOf(cause))) return 'a file stands where its folder should be'
  return messageOf(cause).startsWith('ConnectionFailed') ? 'it cannot be opened as a file' : messageOf(cause)
}

/** Explains an error that comes from a lock or from corruption. Corruption shows only when the damaged page is read. */
export function explainDatabaseError(path: string, cause: unknown): DescryError | undefined {
  if (isLocked(cause))
    return unusableFileError(path, 'another process keeps it locked. End that one, or try again', cause)
  if (!isDamaged(cause)) return undefined
  return unusableFileError(
    path,
    'it is damaged, or another kind of file. Restore a backup, or move it away to start afresh',
    cause,
  )
}

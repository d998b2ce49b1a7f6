import { mkdirSync } from 'node:fs'
import { dirname } from 'node:path'
import Sqlite from 'libsql'
import { DescryError, messageOf } from '../../model/errors.ts'

export type Database = Sqlite.Database

/** Opens or creates a file that several processes may share. A commit survives a killed process. */
export function openDatabase(path: string): Database {
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 })
    const database = new Sqlite(path)
    database.exec(`
      PRAGMA busy_timeout = 5000;
      PRAGMA auto_vacuum = INCREMENTAL;
      PRAGMA journal_mode = WAL;
      PRAGMA synchronous = NORMAL;
      PRAGMA journal_size_limit = 8388608;
      CREATE TABLE IF NOT EXISTS schema_versions (part TEXT PRIMARY KEY, version INTEGER NOT NULL)`)
    return database
  } catch (cause) {
    throw damageIn(path, cause) ?? refusal(path, `${obstacleOf(cause)}. Name a place that Descry may write to`, cause)
  }
}

const refusal = (path: string, reason: string, cause: unknown): DescryError =>
  new DescryError('invalid_option', `Cannot use ${path} as a database: ${reason}.`, { cause })

const codeOf = (error: unknown): string => String(Object(error).code)

function obstacleOf(cause: unknown): string {
  if (/^(?:EEXIST|ENOTDIR)$/.test(codeOf(cause))) return 'a file stands where its folder should be'
  return messageOf(cause).startsWith('ConnectionFailed') ? 'it cannot be opened as a file' : messageOf(cause)
}

/** Names the file, if `cause` is its damage. That shows only when the damaged part is read. */
export function damageIn(path: string, cause: unknown): DescryError | undefined {
  if (!/^SQLITE_(?:CORRUPT|NOTADB)/.test(codeOf(cause))) return undefined
  return refusal(
    path,
    'it is damaged, or another kind of file. Restore a backup, or move it away to start afresh',
    cause,
  )
}

/**
 * Brings the tables of one part, such as the cache, up to date. `steps` is the SQL of each version in order, so a
 * released step is never changed, only followed.
 */
export function migrate(database: Database, part: string, steps: readonly string[]): void {
  const upgrade = database.transaction(() => {
    const [row] = database.prepare('SELECT version FROM schema_versions WHERE part = ?').all(part)
    const { version = 0 } = (row ?? {}) as { version?: number }
    if (version > steps.length) {
      const [{ file }] = database.prepare('PRAGMA database_list').all() as [{ file: string }]
      throw new DescryError(
        'invalid_option',
        `${file} was written by a newer Descry: its ${part} tables are at version ${version}, and this one knows ` +
          `${steps.length}. Upgrade Descry, or name another place for the data.`,
      )
    }
    for (const step of steps.slice(version)) database.exec(step)
    database.prepare('INSERT OR REPLACE INTO schema_versions VALUES (?, ?)').run(part, steps.length)
  })
  upgrade.immediate()
}

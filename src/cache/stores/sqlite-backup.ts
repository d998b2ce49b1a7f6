import { truncateSync } from 'node:fs'
import { isDamaged, loadSqlite, openDatabase } from './sqlite.ts'
import { CACHE_TABLES } from './sqlite-table.ts'

interface SchemaRow {
  type: string
  name: string
  tbl_name: string
  sql: string
}

/** Copies every table but the cache's, without reading a page of those. */
async function copyWithoutCache(source: string, target: string): Promise<void> {
  const copy = new (await loadSqlite())(target)
  try {
    copy.exec('PRAGMA auto_vacuum = INCREMENTAL')
    copy.prepare('ATTACH ? AS source').run([source])
    copy.exec('BEGIN')
    const rows = copy.prepare('SELECT * FROM source.sqlite_master WHERE sql IS NOT NULL').all() as SchemaRow[]
    const kept = rows.filter(({ name, tbl_name }) => !CACHE_TABLES.includes(tbl_name) && !name.startsWith('sqlite_'))
    // The triggers come after the rows, or they would count each row again.
    for (const { name, sql } of kept.filter(({ type }) => type === 'table'))
      copy.exec(`${sql}; INSERT INTO main."${name}" SELECT * FROM source."${name}"`)
    for (const { sql } of kept.filter(({ type }) => type !== 'table')) copy.exec(sql)
    // This keeps the ids of deleted jobs from being used again.
    if (rows.some(({ name }) => name === 'sqlite_sequence'))
      copy.exec(
        'DELETE FROM main.sqlite_sequence; INSERT INTO main.sqlite_sequence SELECT * FROM source.sqlite_sequence',
      )
    for (const table of CACHE_TABLES) copy.prepare('DELETE FROM main.schema_versions WHERE part = ?').run([table])
    copy.exec('COMMIT')
  } finally {
    copy.close()
  }
}

/** Writes a consistent copy to `target`, which must be empty. If the cache is damaged, it is left out. */
export async function copyDatabase(source: string, target: string): Promise<{ hasCache: boolean }> {
  const database = await openDatabase(source)
  try {
    database.prepare('VACUUM INTO ?').run([target])
    return { hasCache: true }
  } catch (error) {
    if (!isDamaged(error)) throw error
    truncateSync(target)
    await copyWithoutCache(source, target)
    return { hasCache: false }
  } finally {
    database.close()
  }
}

import type { PlatformTable } from './match.ts'
import { parsePlatformTable } from './schema.ts'
import { builtInTable } from './table.ts'

const extendedTables = new WeakMap<object, PlatformTable>()
const standaloneTables = new WeakMap<object, PlatformTable>()

/** Validates a user's platform file, and caches the table for that object. `label` names the file in error messages. */
export function parseUserTable(file: object, label: string, withBuiltIn: boolean): PlatformTable {
  const cache = withBuiltIn ? extendedTables : standaloneTables
  const table = cache.get(file) ?? parsePlatformTable(file, label, withBuiltIn ? builtInTable() : undefined)
  cache.set(file, table)
  return table
}

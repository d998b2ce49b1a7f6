import type { PlatformTable } from './match.ts'
import { parsePlatformTable } from './schema.ts'
import { builtInTable } from './table.ts'

const extended = new WeakMap<object, PlatformTable>()
const replaced = new WeakMap<object, PlatformTable>()

/** The table for a user's file, checked once. `origin` names the file in an error. */
export function parseUserTable(file: object, origin: string, withBuiltIn: boolean): PlatformTable {
  const known = withBuiltIn ? extended : replaced
  const table = known.get(file) ?? parsePlatformTable(file, origin, withBuiltIn ? builtInTable() : undefined)
  known.set(file, table)
  return table
}

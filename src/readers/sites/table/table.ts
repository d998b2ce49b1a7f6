import { builtInFile } from './built-in.ts'
import type { PlatformTable } from './match.ts'
import { checkedTable } from './schema.ts'

let builtIn: PlatformTable | undefined
const extended = new WeakMap<object, PlatformTable>()
const replaced = new WeakMap<object, PlatformTable>()

export function builtInTable(): PlatformTable {
  builtIn ??= checkedTable(builtInFile(), 'the built-in table')
  return builtIn
}

/** The table for a user's file, checked once. `origin` names the file in an error. */
export function userTable(file: object, origin: string, withBuiltIn: boolean): PlatformTable {
  const known = withBuiltIn ? extended : replaced
  const table = known.get(file) ?? checkedTable(file, origin, withBuiltIn ? builtInTable() : undefined)
  known.set(file, table)
  return table
}

import { hasCode } from '../../model/errors.ts'
import { valueFromText } from '../../model/options/from-text.ts'
import { parseOptions } from '../../model/options/index.ts'
import type { OptionTable } from '../../model/options/spec.ts'
import { flagNameOf, flagsOf, HELP, parseFlags, usageError } from './flags.ts'

const variableOf = (name: string): string => `DESCRY_${flagNameOf(name).replaceAll('-', '_').toUpperCase()}`

/**
 * Reads the settings in `table` from flags, falling back to `DESCRY_*` environment variables. A validation error names
 * the flag or variable that holds the bad value.
 */
export function readSettings(
  args: readonly string[],
  table: OptionTable,
  { env = process.env, takesOperands = false } = {},
): { help: boolean; values: Record<string, unknown>; operands: string[] } {
  const { values: flags, operands } = parseFlags(args, [...flagsOf(table), HELP])
  const { help, ...values } = flags
  if (help) return { help: true, values, operands }
  // The message does not quote the operand, because it may be an API key whose flag was forgotten.
  if (operands.length > 0 && !takesOperands)
    throw usageError('This command takes flags only. Put an optional value after "=", as in --flag=value.')

  for (const [name, spec] of Object.entries(table)) {
    const text = name in values ? undefined : env[variableOf(name)]?.trim()
    if (!(name in values) && !(text && spec.text)) continue
    try {
      if (text && spec.text) values[name] = valueFromText(name, spec.text, text.split(/\r?\n/))
      parseOptions({ [name]: spec }, values)
    } catch (error) {
      if (!hasCode(error, 'invalid_option')) throw error
      throw usageError(error.message.replace(`The option "${name}"`, text ? variableOf(name) : `--${flagNameOf(name)}`))
    }
  }
  return { help: false, values, operands }
}

/**
 * Lists the `DESCRY_*` variables that are not in the table. They may be typos, or a hosting platform may have set them.
 */
export function findUnknownVariables(table: OptionTable): string[] {
  const known = new Set(Object.keys(table).map(variableOf))
  return Object.keys(process.env).filter((name) => name.startsWith('DESCRY_') && !known.has(name))
}

import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs'
import { resolve } from 'node:path'
import { explainDatabaseError, openDatabase } from '../cache/stores/sqlite.ts'
import { messageOf } from '../model/errors.ts'
import { parseOptions } from '../model/options/index.ts'
import { SERVICE_SETTINGS } from '../service/settings.ts'
import { databasePath } from '../service/storage.ts'
import { flagsOf, usageError } from './arguments/flags.ts'
import { formatFlags } from './arguments/help.ts'
import { readSettings } from './arguments/settings.ts'

const SETTINGS = { data: SERVICE_SETTINGS.data, redis: SERVICE_SETTINGS.redis }

const helpText = (): string => `Copies the service's SQLite file, while the service runs.

Usage:
  descry backup <file> [flags]

To restore it, stop the service and put the copy in an empty data folder, as descry.sqlite.

Flags:
${formatFlags(flagsOf({ data: SETTINGS.data }))}
`

/** The copy gets its name only once it is whole and on the disk. It holds secrets, so it is its owner's alone. */
async function copyDatabase(source: string, target: string): Promise<void> {
  const database = await openDatabase(source)
  const partial = `${target}.${process.pid}.partial`
  try {
    const file = openSync(partial, 'wx', 0o600)
    database.prepare('VACUUM INTO ?').run([partial])
    fsyncSync(file)
    closeSync(file)
    renameSync(partial, target)
  } catch (cause) {
    throw (
      explainDatabaseError(source, cause) ??
      new Error(`Cannot write ${target}: ${messageOf(cause).split(', open')[0]}.`)
    )
  } finally {
    rmSync(partial, { force: true })
    database.close()
  }
}

/** `descry backup`. */
export async function backupCommand(args: readonly string[]): Promise<number> {
  const { help, values, operands } = readSettings(args, SETTINGS, { takesOperands: true })
  if (help) {
    process.stdout.write(helpText())
    return 0
  }
  const settings = parseOptions(SETTINGS, values)
  const [target, another] = operands.map((path) => resolve(path))
  const source = databasePath(settings)
  if (!target || another) throw usageError('Name one file for the copy, as in descry backup copy.sqlite.')
  if (settings.redis) throw usageError('With Redis there is no SQLite file. Back up Redis by its own means.')
  if (!existsSync(source)) throw usageError(`There is no ${source}. Give --data as the service has it.`)
  if (existsSync(target)) throw usageError(`${target} exists already. Name a new file, or remove that one.`)
  await copyDatabase(source, target)
  process.stderr.write(`Copied ${source} to ${target}\n`)
  return 0
}

import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs'
import { resolve } from 'node:path'
import { explainDatabaseError, openDatabase } from '../cache/stores/sqlite.ts'
import { messageOf } from '../model/errors.ts'
import { parseOptions } from '../model/options/index.ts'
import { SERVICE_SETTINGS } from '../service/settings.ts'
import { databasePath } from '../service/storage.ts'
import { flagsOf, HELP, usageError } from './arguments/flags.ts'
import { formatFlags } from './arguments/help.ts'
import { readSettings } from './arguments/settings.ts'

const SETTINGS = { data: SERVICE_SETTINGS.data, redis: SERVICE_SETTINGS.redis }

const helpText = (): string => `Copies the service's SQLite file. The service can keep running.

Usage:
  descry backup <file> [flags]

To restore a backup, stop the service and save the copy as descry.sqlite in an empty data folder.

Flags:
${formatFlags([...flagsOf({ data: SETTINGS.data }), HELP])}
`

/**
 * Copies the database atomically: the copy is renamed into place only after it is complete and flushed to disk. It
 * holds secrets, so only its owner may read it.
 */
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

/** Runs `descry backup` and returns the exit status. */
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
  if (settings.redis) throw usageError('A service that uses Redis has no SQLite file. Back up Redis instead.')
  if (!existsSync(source)) throw usageError(`There is no ${source}. Pass the same --data as the service uses.`)
  if (existsSync(target)) throw usageError(`${target} exists already. Name a new file, or remove that one.`)
  await copyDatabase(source, target)
  process.stderr.write(`Copied ${source} to ${target}\n`)
  return 0
}

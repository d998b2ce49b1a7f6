import { once } from 'node:events'
import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs'
import { resolve } from 'node:path'
import { Worker } from 'node:worker_threads'
import { explainDatabaseError } from '../cache/stores/sqlite.ts'
import { DescryError, messageOf } from '../model/errors.ts'
import { parseOptions } from '../model/options/index.ts'
import { builtFile } from '../model/package/built-files.ts'
import { SERVICE_SETTINGS } from '../service/settings.ts'
import { databasePath } from '../service/storage.ts'
import { flagsOf, HELP, usageError } from './arguments/flags.ts'
import { formatFlags } from './arguments/help.ts'
import { readSettings } from './arguments/settings.ts'
import type { BackupReport, BackupTask } from './backup-thread.ts'

const SIGNALS = ['SIGTERM', 'SIGINT', 'SIGHUP']
const SETTINGS = { data: SERVICE_SETTINGS.data, redis: SERVICE_SETTINGS.redis }

const helpText = (): string => `Copies the service's SQLite file. The service can keep running.

Usage:
  descry backup <file> [flags]

To restore a backup, stop the service and save the copy as descry.sqlite in an empty data folder.

Flags:
${formatFlags([...flagsOf({ data: SETTINGS.data }), HELP])}
`

async function copyInThread(workerData: BackupTask): Promise<{ hasCache: boolean }> {
  const thread = new Worker(builtFile('backup-thread.js'), { workerData })
  const [report] = (await once(thread, 'message')) as [BackupReport]
  if (!('error' in report)) return report
  const { code, message } = report.error
  if (code === 'invalid_option' || code === 'missing_dependency') throw new DescryError(code, message)
  throw Object.assign(new Error(message), { code })
}

/**
 * Copies the database atomically: the copy is renamed into place only after it is complete and flushed to disk. It
 * holds secrets, so only its owner may read it.
 */
async function backUp(source: string, target: string): Promise<{ hasCache: boolean }> {
  const partial = `${target}.${process.pid}.partial`
  const cleanUp = (): void => {
    for (const path of [partial, `${partial}-journal`]) rmSync(path, { force: true })
    for (const signal of SIGNALS) process.off(signal, interrupt)
  }
  const interrupt = (signal: NodeJS.Signals): void => {
    cleanUp()
    process.kill(process.pid, signal)
  }
  for (const signal of SIGNALS) process.on(signal, interrupt)
  try {
    const file = openSync(partial, 'wx', 0o600)
    const copied = await copyInThread({ source, target: partial })
    fsyncSync(file)
    closeSync(file)
    renameSync(partial, target)
    return copied
  } catch (cause) {
    if (cause instanceof DescryError) throw cause
    throw (
      explainDatabaseError(source, cause) ??
      new Error(`Cannot write ${target}: ${messageOf(cause).split(', open')[0]}.`)
    )
  } finally {
    cleanUp()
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
  const { hasCache } = await backUp(source, target)
  process.stderr.write(`Copied ${source} to ${target}\n`)
  if (!hasCache) process.stderr.write('The file is damaged, so the copy has every job but not the cache.\n')
  return 0
}

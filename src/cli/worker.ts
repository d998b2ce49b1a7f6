import { fork } from 'node:child_process'
import { availableParallelism } from 'node:os'
import * as v from 'valibot'
import { type OptionTable, wholeNumber } from '../model/options/spec.ts'
import { builtFile } from '../model/package/built-files.ts'
import { OPERATOR_OPTIONS, SERVICE_SETTINGS } from '../service/settings.ts'
import { flagsOf, HELP } from './arguments/flags.ts'
import { formatFlags } from './arguments/help.ts'
import { readSettings } from './arguments/settings.ts'
import { nextSignal } from './signals.ts'

const OWN_SETTINGS: OptionTable = {
  workers: {
    schema: v.optional(wholeNumber(1, 1024)),
    about: 'The number of worker processes. The default is one per CPU core',
    expects: 'a whole number from 1 to 1024',
    text: 'number',
    setBy: 'operator',
  },
}
const SHOWN_IN_HELP = /^(?:redis|data|logLevel|maxPerSite|job[A-Z].*)$/

const helpText = (): string => `Processes the jobs that descry serve has accepted.

Usage:
  descry worker --redis redis://127.0.0.1:6379 [flags]

It takes every flag and environment variable of descry serve. Give both commands the same settings,
so that they share the cache and apply the same SSRF protection. Without --redis, it takes jobs from
the SQLite file in the --data folder.

Flags:
${formatFlags([...flagsOf(OWN_SETTINGS), ...flagsOf(SERVICE_SETTINGS).filter(({ name }) => SHOWN_IN_HELP.test(name)), HELP])}
`

export function workerSettings(args: readonly string[]): {
  help: boolean
  workers: number
  given: Record<string, unknown>
} {
  const { help, values } = readSettings(args, { ...OWN_SETTINGS, ...SERVICE_SETTINGS, ...OPERATOR_OPTIONS })
  const { workers = availableParallelism(), ...given } = values
  return { help, workers: Number(workers), given }
}

/**
 * Runs `descry worker`. On SIGTERM or SIGINT, it finishes the jobs in progress and then returns. A second signal kills
 * the workers at once.
 */
export async function workerCommand(args: readonly string[]): Promise<number> {
  const { help, workers, given } = workerSettings(args)
  if (help) {
    process.stdout.write(helpText())
    return 0
  }
  const [{ openService }, { openQueue }, { supervise }] = await Promise.all([
    import('../service/service.ts'),
    import('../service/jobs/open.ts'),
    import('../service/process/supervisor.ts'),
  ])
  // Open the service once in the parent, so that a startup error is reported once and not by every child.
  const trial = await openService(given)
  await openQueue(trial).finally(trial.close)

  const { log, settings } = trial
  const signalled = nextSignal()
  const start = () => fork(builtFile('worker-process.js'), args, { stdio: ['ignore', 'inherit', 'inherit', 'ipc'] })
  const children = supervise(start, workers, log)
  log.info({ workers }, `Processing the jobs in ${settings.redis ? 'Redis' : settings.data}`)
  await signalled
  void nextSignal().then(() => children.stop('SIGKILL'))
  await children.stop('SIGTERM')
  return 0
}

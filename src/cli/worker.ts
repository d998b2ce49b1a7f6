import { fork } from 'node:child_process'
import { availableParallelism } from 'node:os'
import * as v from 'valibot'
import { type OptionTable, wholeNumber } from '../model/options/spec.ts'
import { builtFile } from '../model/package/built-files.ts'
import { OPERATOR_OPTIONS, SERVICE_SETTINGS } from '../service/settings.ts'
import { flagsOf } from './arguments/flags.ts'
import { formatFlags } from './arguments/help.ts'
import { readSettings } from './arguments/settings.ts'
import { nextSignal } from './signals.ts'

const OWN_SETTINGS: OptionTable = {
  workers: {
    schema: v.optional(wholeNumber(1, 1024)),
    about: 'Processes to run; one a core by default',
    expects: 'a whole number from 1 to 1024',
    text: 'number',
    setBy: 'operator',
  },
}
const SHOWN_IN_HELP = /^(?:redis|data|logLevel|maxPerSite|job[A-Z].*)$/

const helpText = (): string => `Works the jobs that descry serve has accepted.

Usage:
  descry worker --redis redis://127.0.0.1:6379 [flags]

It takes every flag and variable of descry serve. Give both the same, so that they share the cache
and hold to the same guard. Without --redis, it works the SQLite file under --data.

Flags:
${formatFlags([...flagsOf(OWN_SETTINGS), ...flagsOf(SERVICE_SETTINGS).filter(({ name }) => SHOWN_IN_HELP.test(name))])}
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

/** `descry worker`. Ends after SIGTERM or SIGINT, once the jobs under way are finished. A second signal cuts that short. */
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
  // What would stop every process from starting is said once, here.
  const trial = await openService(given)
  await openQueue(trial).finally(trial.close)

  const { log, settings } = trial
  const signalled = nextSignal()
  const start = () => fork(builtFile('worker-process.js'), args, { stdio: ['ignore', 'inherit', 'inherit', 'ipc'] })
  const children = supervise(start, workers, log)
  log.info({ workers }, `Working the jobs in ${settings.redis ? 'Redis' : settings.data}`)
  await signalled
  void nextSignal().then(() => children.stop('SIGKILL'))
  await children.stop('SIGTERM')
  return 0
}

import { fileURLToPath } from 'node:url'
import type { Logger } from 'pino'
import { builtFile } from '../model/package/built-files.ts'
import { keepHeapSmall } from '../service/process/heap.ts'
import { OPERATOR_OPTIONS, SERVICE_SETTINGS } from '../service/settings.ts'
import { flagsOf, HELP } from './arguments/flags.ts'
import { formatFlags } from './arguments/help.ts'
import { findUnknownVariables, readSettings } from './arguments/settings.ts'
import { nextSignal } from './signals.ts'

const SETTINGS = { ...SERVICE_SETTINGS, ...OPERATOR_OPTIONS }

const helpText = (): string => `Starts the HTTP service and its web page.

Usage:
  descry serve [flags]

Each flag can also be set as an environment variable, such as DESCRY_API_KEYS for --api-keys.
If both are set, the flag takes precedence.

Flags:
${formatFlags([...flagsOf(SERVICE_SETTINGS), HELP])}

Options that apply to every preview:
${formatFlags(flagsOf(OPERATOR_OPTIONS))}
`

export const serveSettings = (args: readonly string[]): ReturnType<typeof readSettings> => readSettings(args, SETTINGS)

function warnOfUnknownVariables(log: Logger): void {
  for (const name of findUnknownVariables(SETTINGS))
    log.warn(`${name} is not a setting of descry serve, so it is ignored.`)
}

async function serveInProcesses(args: readonly string[], values: Record<string, unknown>): Promise<number> {
  const [{ openService }, { openQueue }, { createLocalLimits }, { startProcesses }, { logListenAddress }] =
    await Promise.all([
      import('../service/service.ts'),
      import('../service/jobs/open.ts'),
      import('../service/shared-limits.ts'),
      import('../service/process/parent.ts'),
      import('../service/start.ts'),
    ])
  // Open the service once in the parent, so that a startup error is reported once and not by every child.
  const trial = await openService(values)
  await openQueue(trial).finally(trial.close)

  const { log, settings } = trial
  const signalled = nextSignal()
  const program = fileURLToPath(builtFile('serve-process.js'))
  const children = startProcesses(program, args, settings.processes, createLocalLimits(settings), log)
  const listening = await Promise.race([children.ready, signalled.then(() => 'stopped' as const)])
  if (typeof listening === 'object') {
    logListenAddress(log, listening)
    warnOfUnknownVariables(log)
    await signalled
  }
  void nextSignal().then(() => children.stop('SIGKILL'))
  await children.stop('SIGTERM')
  return listening ? 0 : 2
}

/** Runs `descry serve`. On SIGTERM or SIGINT, it answers the requests in progress and then returns. */
export async function serveCommand(args: readonly string[]): Promise<number> {
  const { help, values } = serveSettings(args)
  if (help) {
    process.stdout.write(helpText())
    return 0
  }
  keepHeapSmall()
  if (Number(values.processes) > 1) return serveInProcesses(args, values)
  const { startService } = await import('../service/start.ts')
  const signalled = new Promise((resolve) => process.once('SIGTERM', resolve).once('SIGINT', resolve))
  const { service, stop } = await startService(values)
  warnOfUnknownVariables(service.log)
  await signalled
  await stop()
  return 0
}

import { keepHeapSmall } from '../service/process/heap.ts'
import { OPERATOR_OPTIONS, SERVICE_SETTINGS } from '../service/settings.ts'
import { flagsOf } from './arguments/flags.ts'
import { flagLines } from './arguments/help.ts'
import { readSettings, strayVariables } from './arguments/settings.ts'

const TABLE = { ...SERVICE_SETTINGS, ...OPERATOR_OPTIONS }

const helpText = (): string => `Starts the service and its page.

Usage:
  descry serve [flags]

Each flag is also a variable: --api-keys is DESCRY_API_KEYS. The flag wins.

Flags:
${flagLines(flagsOf(SERVICE_SETTINGS))}

Options of every preview:
${flagLines(flagsOf(OPERATOR_OPTIONS))}
`

/** `descry serve`. Ends after SIGTERM or SIGINT, once the requests under way are answered. */
export async function serveCommand(args: readonly string[]): Promise<number> {
  const { help, values } = readSettings(args, TABLE)
  if (help) {
    process.stdout.write(helpText())
    return 0
  }
  keepHeapSmall()
  const { startService } = await import('../service/start.ts')
  const told = new Promise((resolve) => process.once('SIGTERM', resolve).once('SIGINT', resolve))
  const { service, stop } = await startService(values)
  for (const name of strayVariables(TABLE)) service.log.warn(`${name} is no setting of descry serve, and is ignored.`)
  await told
  await stop()
  return 0
}

import { existsSync } from 'node:fs'
import { DescryError } from '../model/errors.ts'
import { suggestName } from '../model/suggest-name.ts'
import { reportError } from './output/report.ts'

/** A command takes the arguments after its name, and returns the exit status. */
type Command = (args: readonly string[]) => Promise<number>

const COMMANDS = new Map<string, () => Promise<Command>>([
  ['backup', async () => (await import('./backup.ts')).backupCommand],
  ['batch', async () => (await import('./batch.ts')).batchCommand],
  ['export', async () => (await import('./export.ts')).exportCommand],
  ['mcp', async () => (await import('./mcp.ts')).mcpCommand],
  ['read', async () => (await import('./read.ts')).readCommand],
  ['serve', async () => (await import('./serve.ts')).serveCommand],
  ['worker', async () => (await import('./worker.ts')).workerCommand],
])

async function run(args: readonly string[]): Promise<number> {
  const [first = '', ...rest] = args
  const command = await COMMANDS.get(first)?.()
  if (command) return command(rest)
  // A mistyped command would otherwise be looked up as a host name.
  if (/^[a-z]+$/i.test(first) && !existsSync(first)) {
    if (first === 'help') return run([...rest.slice(0, 1).filter((name) => COMMANDS.has(name)), '--help'])
    const suggestion = suggestName(first, [...COMMANDS.keys()])
    const remedy = `Did you mean descry ${suggestion}? To preview a host with that name, write https://${first}.`
    if (suggestion) throw new DescryError('invalid_option', `There is no command "${first}". ${remedy}`)
  }
  return (await import('./preview.ts')).previewCommand(args)
}

/** Runs the command that the arguments name, and returns the exit status. */
export function runCommand(args: readonly string[]): Promise<number> {
  // `descry … | head` closes the pipe early, which is not an error.
  process.stdout.on('error', (error: NodeJS.ErrnoException) =>
    process.exit(error.code === 'EPIPE' ? 0 : reportError(error)),
  )
  return run(args).catch(reportError)
}

import { PassThrough, Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { vi } from 'vitest'

let runs = 0

/**
 * Runs the command's source in this process, and gives what `descry` of command.ts does in a fraction of the time. It
 * is for one run at a time, and not for `batch`, `serve` or `worker`, which take over the process's signals.
 */
export async function descryInProcess(args, { input = '', cwd = '.' } = {}) {
  const [stdout, stderr] = [new PassThrough(), new PassThrough()]
  const written = Promise.all([text(stdout), text(stderr)])
  const streams = { stdin: Readable.from([Buffer.from(input)]), stdout, stderr }
  const spies = Object.entries(streams).map(([name, stream]) => vi.spyOn(process, name, 'get').mockReturnValue(stream))
  const before = { argv: process.argv, env: process.env, exitCode: process.exitCode }
  const folder = process.cwd()
  try {
    process.argv = [process.execPath, 'descry', ...args]
    process.env = { ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined }
    process.chdir(cwd)
    // The query makes it a new module, which runs again.
    await import(/* @vite-ignore */ `../../src/cli/main.ts?run=${++runs}`)
    for (const stream of [stdout, stderr]) stream.end()
    const [output, errors] = await written
    return { stdout: output, stderr: errors, status: process.exitCode }
  } finally {
    process.chdir(folder)
    Object.assign(process, before)
    for (const spy of spies) spy.mockRestore()
  }
}

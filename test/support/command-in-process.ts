import { PassThrough, Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { vi } from 'vitest'

let runs = 0

/**
 * Runs the command's source in this process. It returns the same result as `descry` in command.ts, much faster. Only
 * one run may be active at a time. Do not use it for `batch`, `serve` or `worker`, which install signal handlers.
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
    // A new query string makes the module run again.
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

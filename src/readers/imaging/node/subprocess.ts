import { execFile } from 'node:child_process'
import type { Deadline } from '../../../net/deadline.ts'

const MAX_OUTPUT = 16 * 1024 * 1024
/** The subprocess gets only the variables that it needs to start, so it sees no proxy settings or secrets. */
const NEEDED_VARIABLE = /^(?:PATH|SystemRoot|(?:DY)?LD_LIBRARY_PATH|ELECTRON_RUN_AS_NODE)$/i

/** Returns the program's stdout, whatever its exit status. The program is killed at the deadline. */
export function runSubprocess(path: string, args: string[], deadline: Deadline, input?: Uint8Array): Promise<Buffer> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => NEEDED_VARIABLE.test(name)))
  const options = { env, maxBuffer: MAX_OUTPUT, signal: deadline.signal, windowsHide: true }
  const output = new Promise<Buffer>((resolve, reject) => {
    const child = execFile(path, args, { ...options, encoding: 'buffer', killSignal: 'SIGKILL' }, (error, stdout) =>
      typeof error?.code === 'string' ? reject(error) : resolve(stdout),
    )
    // On abort, execFile sends SIGTERM, which a stuck program may ignore.
    child.on('error', () => child.kill('SIGKILL'))
    child.stdin?.on('error', () => {}).end(input)
  })
  return deadline.race(output)
}

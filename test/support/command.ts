import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'

export const COMMAND = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url))

/** Node's arguments for the built command. V8's optimiser is off, because a run is too short to benefit from it. */
export const RUN_COMMAND = ['--no-opt', COMMAND]

/** Runs the built command and waits for it to exit. */
export async function descry(args, { input = '', env, cwd } = {}) {
  const child = spawn(process.execPath, [...RUN_COMMAND, ...args], {
    cwd,
    env: { ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined, ...env },
  })
  child.stdin.on('error', () => {}).end(input)
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')])
  return { stdout, stderr, status }
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'descry-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

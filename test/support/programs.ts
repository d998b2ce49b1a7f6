import { type ChildProcess, spawn, spawnSync } from 'node:child_process'
import { randomInt } from 'node:crypto'
import { once } from 'node:events'
import { accessSync, constants, mkdtempSync, rmSync } from 'node:fs'
import { connect, createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'

/** Maps the Debian package of each external program that the tests use to the program's possible names. */
const PROGRAMS = {
  'redis-server': ['redis-server', 'valkey-server'],
  memcached: ['memcached'],
  curl: ['curl'],
  ffmpeg: ['ffmpeg'],
  openssl: ['openssl'],
  python3: ['python3'],
  chromium: ['chromium', 'chromium-browser', 'google-chrome'],
}

/** This optional build of Chromium has no user interface, and opens a tab in half the time. */
const HEADLESS_SHELL = 'chromium-headless-shell'

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK)
    return true
  } catch {
    return false
  }
}

const onPath = (names) =>
  names
    .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
    .find(isExecutable)

/** The program's path. Use with `describe.skipIf(!programPath('chromium'))`. */
export const programPath = (name) => onPath(PROGRAMS[name])

/**
 * Returns the fastest available Chromium. It suits tests of a web page, but not tests of the browser that users have.
 */
export const quickChromium = () => onPath([HEADLESS_SHELL, 'chrome-headless-shell']) ?? programPath('chromium')

/**
 * Installs missing programs if it can. A program that is still missing is an error in CI; elsewhere its tests are
 * skipped.
 */
export default function providePrograms() {
  const missing = () => Object.keys(PROGRAMS).filter((name) => !programPath(name))
  if (missing().length > 0 && process.getuid?.() === 0 && onPath(['apt-get'])) {
    const options = { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } }
    const install = (names) =>
      spawnSync('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...names], options)
    spawnSync('apt-get', ['update', '-qq'], options)
    // Not every Debian release has the headless shell.
    if (install([...missing(), HEADLESS_SHELL]).status !== 0) install(missing())
  }
  if (missing().length === 0) return
  const remedy = `Install with: sudo apt-get install ${missing().join(' ')}`
  if (process.env.CI === 'true') throw new Error(`The tests need ${missing().join(', ')}. ${remedy}`)
  console.warn(`Skipping the tests that need ${missing().join(', ')}. ${remedy}`)
}

/**
 * Picks a free port below the ephemeral range, so that the system cannot assign it while a test's server is stopped.
 */
export async function freePort() {
  const port = randomInt(12_000, 32_000)
  const server = createServer().listen(port, '127.0.0.1')
  if (!(await once(server, 'listening').then(Boolean, () => false))) return freePort()
  await once(server.close(), 'close')
  return port
}

async function listening(port, child) {
  while (child.exitCode === null) {
    const socket = connect(port, '127.0.0.1')
    const connected = await once(socket, 'connect').then(Boolean, () => false)
    socket.destroy()
    if (connected) return
    await sleep(20)
  }
  throw new Error(`${child.spawnfile} ended with status ${child.exitCode}`)
}

/** Starts a server for a test. `stop` and `start` keep its port and its files, and `close` removes the files. */
async function startServer(name, scheme, argsFor) {
  const port = await freePort()
  const folder = mkdtempSync(join(tmpdir(), `descry-${name}-`))
  let child: ChildProcess
  const start = async () => {
    child = spawn(programPath(name), argsFor(String(port), folder), { stdio: 'ignore' })
    await listening(port, child)
  }
  const stop = async (signal = 'SIGKILL') => {
    if (child.kill(signal)) await once(child, 'exit')
  }
  await start()
  const close = () => stop().then(() => rmSync(folder, { recursive: true, force: true }))
  return { url: `${scheme}://127.0.0.1:${port}`, port, start, stop, close }
}

export const startRedis = (...settings) =>
  startServer('redis-server', 'redis', (port, folder) => [
    '--bind',
    '127.0.0.1',
    '--port',
    port,
    '--dir',
    folder,
    '--save',
    '',
    ...settings,
  ])

export const startMemcached = () =>
  startServer('memcached', 'memcached', (port) => [
    '-l',
    '127.0.0.1',
    '-p',
    port,
    ...(process.getuid?.() === 0 ? ['-u', 'root'] : []),
  ])

import { type ChildProcess, spawn, spawnSync } from 'node:child_process'
import { randomInt } from 'node:crypto'
import { once } from 'node:events'
import { accessSync, constants, mkdtempSync, rmSync } from 'node:fs'
import { connect, createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'

/** The Debian package of each outside program that tests use, and the names that the program goes by. */
const PROGRAMS = {
  'redis-server': ['redis-server', 'valkey-server'],
  memcached: ['memcached'],
  curl: ['curl'],
  ffmpeg: ['ffmpeg'],
  openssl: ['openssl'],
  chromium: ['chromium', 'chromium-browser', 'google-chrome'],
}

/** Chromium without its windows, which opens a tab in half the time. The tests can do without it. */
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

/** For tests that are about a page, and not about the browser that users have. */
export const quickChromium = () => onPath([HEADLESS_SHELL, 'chrome-headless-shell']) ?? programPath('chromium')

/** Installs what is missing where it can. What is still missing fails in CI, and is skipped elsewhere. */
export default function providePrograms() {
  const missing = () => Object.keys(PROGRAMS).filter((name) => !programPath(name))
  if (missing().length > 0 && process.getuid?.() === 0 && onPath(['apt-get'])) {
    const options = { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } }
    const install = (names) =>
      spawnSync('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...names], options)
    spawnSync('apt-get', ['update', '-qq'], options)
    // Not every release has the shell.
    if (install([...missing(), HEADLESS_SHELL]).status !== 0) install(missing())
  }
  if (missing().length === 0) return
  const remedy = `Install with: sudo apt-get install ${missing().join(' ')}`
  if (process.env.CI === 'true') throw new Error(`The tests need ${missing().join(', ')}. ${remedy}`)
  console.warn(`Skipping the tests that need ${missing().join(', ')}. ${remedy}`)
}

/** From below the ports that the system hands out, so that no other test is given it while its server is stopped. */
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

/** A server of the test's own. `stop` and `start` keep its port and its files; `close` removes them. */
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

import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { text } from 'node:stream/consumers'
import { expect, onTestFinished, vi } from 'vitest'
import { startService } from '../../src/service/start.ts'
import { RUN_COMMAND, scratchFolder } from './command.ts'
import { LOCAL, mockFetch, serve } from './server.ts'

function clientOf(url) {
  const get = (path, query = {}, init = {}) => {
    const search = String(new URLSearchParams(query))
    return fetch(`${url}${path}${search && `?${search}`}`, init)
  }
  const post = (path, body, headers = {}) =>
    fetch(url + path, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify(body),
    })
  const json = async (...request) => (await get(...request)).json()
  return { url, get, post, json }
}

/**
 * Starts the service in this process for one test. `settings` are its flags in camel case, and may include a `fetch`.
 */
export async function service(settings = {}) {
  const logs = []
  const data = settings.data ?? scratchFolder()
  const running = await startService(
    { port: 0, ...LOCAL, ...settings, data },
    { logTo: { write: (line) => logs.push(JSON.parse(line)) } },
  )
  onTestFinished(running.stop)
  return { ...running, ...clientOf(running.url), data, logs }
}

/** Starts the service with a mock `fetch` and with side requests on. `replies` is keyed by URL without the query. */
export async function serviceOn(replies, settings) {
  const { fetch, calls } = mockFetch((url, init) => {
    const reply = replies[url.split('?')[0]]
    return typeof reply === 'function' ? reply(url, init) : reply
  })
  return { ...(await service({ fetch, sideRequests: true, ...settings })), calls }
}

/** Checks that a response is a problem document with this status and code, and returns the document. */
export async function problemIn(reply, status, code) {
  const { status: actual, headers } = await reply
  const problem = await (await reply).json()
  expect(problem).toMatchObject({ status, code, title: expect.any(String), detail: expect.stringMatching(/\w/) })
  expect(actual).toBe(status)
  expect(headers.get('content-type')).toBe('application/problem+json')
  expect(headers.get('cache-control')).toBe('no-store')
  return problem
}

export const headersOf = async (reply) => Object.fromEntries((await reply).headers)

/** Starts the built `descry serve` for one test. It may reach 127.0.0.1, and by default it makes no side requests. */
export async function serviceCommand(args = [], { env, data = scratchFolder() } = {}) {
  const defaults = {
    DESCRY_PORT: '0',
    DESCRY_DATA: data,
    DESCRY_ALLOW_PRIVATE: '127.0.0.1',
    DESCRY_SIDE_REQUESTS: 'false',
  }
  const child = spawn(process.execPath, [...RUN_COMMAND, 'serve', ...args], {
    env: { ...process.env, ...defaults, ...env },
  })
  const closed = once(child, 'close')
  const stderr = text(child.stderr)
  /** Stops the service and returns its exit status. */
  const stop = async (signal = 'SIGTERM') => {
    child.kill(signal)
    return (await closed)[0]
  }
  onTestFinished(() => stop('SIGKILL'))
  const logs = []
  const url = await new Promise((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => {
      logs.push(JSON.parse(line))
      if (logs.at(-1).msg?.startsWith('Descry is at')) resolve(logs.at(-1).url)
    })
    closed.then(async () => reject(new Error(await stderr)))
  })
  return { ...clientOf(url), child, data, logs, stop }
}

/**
 * Starts a site whose title counts its visits. Set `reply` to change the response. `hold()` delays responses until the
 * function that it returns is called.
 */
export async function changingSite(headers = {}) {
  let held = Promise.resolve()
  const site = await serve(async (_request, response) => {
    const visit = site.requests.length
    await held
    if (site.reply) return site.reply(response, visit)
    response.writeHead(200, { 'content-type': 'text/html', ...headers }).end(`<title>Visit ${visit}</title>`)
  })
  site.hold = () => {
    let release = () => {}
    held = new Promise((resolve) => (release = resolve))
    return release
  }
  return site
}

/** Advances `Date.now()` for the rest of the test. Timers are not affected. */
export function passTime(milliseconds) {
  const now = vi.isMockFunction(Date.now) ? Date.now.getMockImplementation() : Date.now
  const spy = vi.spyOn(Date, 'now').mockImplementation(() => now() + milliseconds)
  onTestFinished(() => spy.mockRestore())
}

import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { text } from 'node:stream/consumers'
import { onTestFinished, vi } from 'vitest'
import { RUN_COMMAND } from './command.ts'
import { programPath, startRedis } from './programs.ts'
import { serve } from './server.ts'

export const HAS_REDIS = Boolean(programPath('redis-server'))
export const BACK_ENDS = HAS_REDIS ? ['SQLite', 'Redis'] : ['SQLite']

/** Polls `check` until it returns a truthy value without throwing, and returns that value. */
export const until = (check) =>
  vi.waitFor(async () => (await check()) || Promise.reject(new Error(`Never held: ${check}`)), {
    timeout: 25_000,
    interval: 20,
  })

/** Starts a Redis for one test, with the persistence settings that the manual recommends. */
export async function durableRedis() {
  const redis = await startRedis('--appendonly', 'yes', '--appendfsync', 'always')
  onTestFinished(redis.close)
  return redis
}

export const page = (response, title) =>
  response.writeHead(200, { 'content-type': 'text/html' }).end(`<title>${title}</title>`)

/** Starts a site whose page titles contain their path. It delays its responses until `open` is called. */
export async function gatedSite() {
  const held = []
  let isOpen = false
  const site = await serve((request, response) => {
    const answer = () => page(response, `Tide ${request.url.slice(1)}`)
    if (isOpen) answer()
    else held.push(answer)
  })
  const open = () => {
    isOpen = true
    for (const answer of held.splice(0)) answer()
  }
  return { ...site, open, shut: () => (isOpen = false) }
}

export const numbered = (site, count) => Array.from({ length: count }, (_, at) => `${site.url}/${at}`)

export const SECRET = 'the-keeper-of-the-light'

/** Starts a webhook receiver that responds with these statuses in order, and then with 204. */
export async function receiver(...statuses) {
  const calls = []
  const server = await serve(async (request, response) => {
    calls.push({ headers: request.headers, body: await text(request) })
    response.writeHead(statuses.shift() ?? 204).end()
  })
  return { ...server, calls }
}

/** Returns a client for the job routes of a service. */
export function jobsOf({ get, post }, headers = {}) {
  const read = async (id) => (await get(`/v1/jobs/${id}`, {}, { headers })).json()
  return {
    read,
    async add(body) {
      const reply = await post('/v1/jobs', body, headers)
      if (reply.status !== 201) throw new Error(await reply.text())
      const { id, ids } = await reply.json()
      return id ?? ids
    },
    ended: (id) => until(() => read(id).then((job) => ['done', 'failed'].includes(job.state) && job)),
    failed: async (query) => (await (await get('/v1/jobs', { state: 'failed', ...query }, { headers })).json()).jobs,
    retry: (id) => get(`/v1/jobs/${id}/retry`, {}, { method: 'POST', headers }),
  }
}

/** Starts the built `descry worker` for one test. Its child processes exit by themselves when it does. */
export function workerCommand(args, data) {
  const env = { ...process.env, DESCRY_DATA: data, DESCRY_ALLOW_PRIVATE: '127.0.0.1', DESCRY_SIDE_REQUESTS: 'false' }
  const child = spawn(process.execPath, [...RUN_COMMAND, 'worker', ...args], { env })
  // The pipes close when the last of its processes has ended.
  const closed = once(child, 'close')
  const logs = []
  createInterface(child.stdout).on('line', (line) => logs.push(JSON.parse(line)))
  const stop = async (signal = 'SIGTERM') => {
    child.kill(signal)
    return (await closed)[0]
  }
  onTestFinished(() => stop('SIGKILL'), 30_000)
  const pids = () => logs.filter(({ msg }) => msg === 'A worker is ready').map(({ pid }) => pid)
  return { child, logs, stderr: text(child.stderr), pids, stop }
}

// Measures jobs per second on each back end, compared with direct previews of the same links.
// node bench/jobs.mjs [--corpus FOLDER] [--jobs 10000] [--sites 20] [--rounds 3]
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs'
import { Agent, createServer, get } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { parseArgs } from 'node:util'
import { Redis } from 'ioredis'
import { COMMAND, LOCAL, median, startSites } from './jobs-setup.mjs'

const text = (initial) => ({ type: 'string', ...(initial && { default: initial }) })
const { values } = parseArgs({ options: { corpus: text(), jobs: text('10000'), sites: text('20'), rounds: text('3') } })
const AT_ONCE = Math.min(32, 8 * values.sites)
const sites = await startSites(Number(values.sites), values.corpus)
const links = sites.linksOf(Number(values.jobs))
const children = new Set()
process.on('exit', () => {
  for (const child of children) child.kill()
})

/** Starts a program, and resolves once it has written a line that matches. */
async function start(program, args, ready, onLine = () => {}) {
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'inherit'] })
  children.add(child)
  const line = await new Promise((resolve, reject) => {
    createInterface(child.stdout).on('line', (each) => (ready.test(each) ? resolve(each) : onLine(each)))
    child.once('exit', () => reject(new Error(`${args[1]} has ended`)))
  })
  return { line, stop: () => child.kill() && once(child, 'exit') }
}

async function startRedis(folder) {
  const probe = createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address()
  await once(probe.close(), 'close')
  const settings = `--bind 127.0.0.1 --port ${port} --appendonly yes --appendfsync always --save`.split(' ')
  return { ...(await start('redis-server', [...settings, '', '--dir', folder], /Ready to accept/)), port }
}

async function direct(url) {
  const agent = new Agent({ keepAlive: true })
  const rest = links.values()
  const caller = async () => {
    for (const link of rest) {
      const [reply] = await once(get(`${url}/v1/preview?url=${encodeURIComponent(link)}`, { agent }), 'response')
      if (reply.statusCode !== 200) throw new Error(`${link} gave ${reply.statusCode}`)
      await once(reply.resume(), 'end')
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, caller))
  agent.destroy()
}

async function queued(url, allDone) {
  for (let from = 0; from < links.length; from += 100) {
    const body = JSON.stringify({ urls: links.slice(from, from + 100) })
    const reply = await fetch(`${url}/v1/jobs`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    })
    if (reply.status !== 201) throw new Error(await reply.text())
    await reply.arrayBuffer()
  }
  await allDone
}

async function storedBytes(redis, folder) {
  if (!redis) return statSync(join(folder, 'descry.sqlite')).size
  const client = new Redis(redis.port, '127.0.0.1')
  return Number(/used_memory:(\d+)/.exec(await client.info('memory').finally(() => client.disconnect()))[1])
}

/** Returns a process's peak memory in MB and its CPU time in ms. They are available only on Linux. */
function usageOf(pid) {
  if (process.platform !== 'linux') return {}
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11)
  const memory = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024
  return { memory, time: (Number(user) + Number(system)) * 10 }
}

/** Measures one run with new processes and an empty store, from the first request until the last link is done. */
async function measure(backEnd, way) {
  const folder = mkdtempSync(join(tmpdir(), 'descry-bench-'))
  const redis = backEnd === 'Redis' ? await startRedis(folder) : undefined
  const flags = [...LOCAL, '--port=0', '--rate-limit=0', '--data', folder]
  if (redis) flags.push('--redis', `redis://127.0.0.1:${redis.port}`)
  let onLine
  const allDone = new Promise((resolve, reject) => {
    let done = 0
    onLine = (line) => {
      if (line.includes('"state":"failed"')) reject(new Error(line))
      if (line.includes('"state":"done"') && ++done === links.length) resolve()
    }
  })
  const run = (command, ready) => start(process.execPath, [COMMAND, ...command, ...flags], ready, onLine)
  const service = await run(['serve'], /Descry is at/)
  const worker = redis && way === 'jobs' ? await run(['worker', '--workers=1'], /A worker is ready/) : undefined
  const { url } = JSON.parse(service.line)

  const { pid } = JSON.parse((worker ?? service).line)
  const before = usageOf(pid)
  const began = performance.now()
  await (way === 'jobs' ? queued(url, allDone) : direct(url))
  const rate = links.length / ((performance.now() - began) / 1000)
  const { memory, time } = usageOf(pid)
  await Promise.all([service.stop(), worker?.stop()])
  const bytes = (await storedBytes(redis, folder)) / links.length
  await redis?.stop()
  rmSync(folder, { recursive: true })
  return { rate, memory, bytes, microseconds: ((time - before.time) * 1000) / links.length }
}

const rows = {}
for (const backEnd of ['SQLite', 'Redis']) {
  const rounds = []
  for (let round = 0; round < values.rounds; round++) {
    rounds.push({ direct: await measure(backEnd, 'direct'), jobs: await measure(backEnd, 'jobs') })
  }
  const usual = (figure) => Math.round(median(rounds.map(figure)))
  rows[backEnd] = {
    'direct/s': usual(({ direct }) => direct.rate),
    'jobs/s': usual(({ jobs }) => jobs.rate),
    'ratio in each round': rounds.map(({ direct, jobs }) => (jobs.rate / direct.rate).toFixed(2)).join(' '),
    'CPU ms, direct': usual(({ direct }) => direct.microseconds) / 1000,
    'CPU ms, job': usual(({ jobs }) => jobs.microseconds) / 1000,
    'worker, MB': usual(({ jobs }) => jobs.memory),
    'cache, B a link': usual(({ direct }) => direct.bytes),
    'job, B': usual(({ direct, jobs }) => jobs.bytes - direct.bytes),
  }
}
sites.stop()
console.table(rows)

// Compares Descry's service under load with a bare Fastify route and with a route that calls metascraper. It runs on
// loopback, with side requests off.
import { execSync, fork, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdtempSync, openSync, readFileSync, rmSync, statSync } from 'node:fs'
import { availableParallelism, cpus, tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { readLabels } from './corpus.mjs'
import { drive } from './load-client.mjs'
import { buildAndInstall, nodeOfPeers } from './peers.mjs'

const ROUNDS = 5
const ROUND_SECONDS = 3

const here = fileURLToPath(new URL('.', import.meta.url))
const text = (initial) => ({ type: 'string', default: initial })
const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { only: text('hits,misses,processes,memory'), urls: text('100000') },
})
const folder = resolve(process.env.INIT_CWD ?? '.', positionals[0] ?? '')
const isUsable = /^(?:(?:hits|misses|processes|memory)(?:,|$))+$/.test(values.only) && Number(values.urls) > 0
if (!isUsable || !existsSync(join(folder, 'labels.jsonl'))) {
  console.error('Usage: node bench/load.mjs <corpus folder> [--only hits,misses,processes,memory] [--urls 100000]')
  process.exit(2)
}
buildAndInstall()

const execPath = nodeOfPeers()
const env = { ...process.env, METASCRAPER_RE2: 'false', no_proxy: '*', NO_PROXY: '*' }
const scratch = mkdtempSync(join(tmpdir(), 'descry-load-'))
const children = new Set()
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL')
  rmSync(scratch, { recursive: true, force: true })
})

async function startPeer(name, argument) {
  const child = fork(join(here, 'load-servers.mjs'), [name, argument], { execPath, env })
  children.add(child)
  const [port] = await once(child, 'message')
  return { port, child }
}

/**
 * Starts the service with its defaults: SQLite, request logs and metrics. The rate limit is on, but too high to reach.
 */
async function startDescry(...more) {
  const data = mkdtempSync(join(scratch, 'data-'))
  const log = join(data, 'log')
  const flags = `--port 0 --allow-private=127.0.0.1 --no-side-requests --rate-limit 1000000000 --data`.split(' ')
  const stdio = ['ignore', openSync(log, 'w'), 'inherit']
  const child = spawn(execPath, [join(here, '../dist/cli/main.js'), 'serve', ...flags, data, ...more], { env, stdio })
  children.add(child)
  while (child.exitCode === null) {
    const port = /Descry is at \S+:(\d+)/.exec(readFileSync(log, 'utf8'))?.[1]
    if (port) return { port: Number(port), child, data }
    await sleep(50)
  }
  throw new Error('descry serve did not start')
}

const origin = await startPeer('origin', folder)
const pathFor = (page) => `/v1/preview?url=${encodeURIComponent(`http://127.0.0.1:${origin.port}${page}`)}`
const rounded = (number) => Number(number.toPrecision(3))

/**
 * Returns a process's CPU time in seconds, on Linux. Unlike a request rate, it is barely affected by other processes.
 */
function cpuSeconds({ pid }) {
  if (!existsSync(`/proc/${pid}/stat`)) return Number.NaN
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11)
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? []
  return children.reduce((sum, child) => sum + cpuSeconds({ pid: child }), (Number(user) + Number(system)) / 100)
}

/** Repeats a load until the time has passed, and always finishes the current repetition. */
async function sustainLoad({ port, child }, seconds, nextLoad) {
  const total = { count: 0, seconds: 0, cpu: -cpuSeconds(child) }
  while (total.seconds < seconds) {
    const result = await drive(port, nextLoad())
    total.count += result.count
    total.seconds += result.seconds
  }
  return { ...total, cpu: total.cpu + cpuSeconds(child) }
}

/** Each server is warmed up for the same time, and then they take turns. Every round has the same weight. */
async function compare(heading, servers, warmUpSeconds, loadFor) {
  const entries = Object.entries(servers).map(([name, server]) => ({ name, ...server, rounds: [] }))
  let visit = 0
  for (const entry of entries)
    await sustainLoad(entry, warmUpSeconds, () => loadFor(entry.name, visit % ROUNDS, visit++))
  for (let round = 0; round < ROUNDS; round++) {
    for (const entry of entries) {
      const { count, seconds, cpu } = await sustainLoad(entry, ROUND_SECONDS, () => loadFor(entry.name, round, visit++))
      entry.rounds.push({ seconds: seconds / count, cpu: cpu / count })
    }
  }
  const sum = (rounds, key) => rounds.reduce((total, round) => total + round[key], 0)
  const row = ({ rounds }) => ({
    'requests a second': rounded(ROUNDS / sum(rounds, 'seconds')),
    'CPU ms a request': rounded((1000 * sum(rounds, 'cpu')) / ROUNDS),
  })
  const [ours, theirs] = entries.map(({ rounds }) => rounds)
  const ratio = rounded(sum(theirs, 'seconds') / sum(ours, 'seconds'))
  const byRound = ours.map(({ seconds }, round) => rounded(theirs[round].seconds / seconds))
  console.log(`\n${heading}`)
  console.table(Object.fromEntries(entries.map((entry) => [entry.name, row(entry)])))
  console.log(`Descry's rate is ${ratio} times the other's (rounds: ${byRound.join(', ')})`)
  await Promise.all(entries.map(({ child }) => child.kill() && once(child, 'exit')))
}

const PARTS = {
  async hits() {
    const descry = await startDescry()
    const path = pathFor('/small/0')
    const json = await (await fetch(`http://127.0.0.1:${descry.port}${path}`)).text()
    const servers = { Descry: descry, 'Bare Fastify': await startPeer('bare', json) }
    await compare(`Cache hits, ${json.length} characters of JSON, 50 connections`, servers, 4, (name) => ({
      connections: 50,
      count: 20_000,
      pathOf: () => path,
      expected: name === 'Descry' ? 'x-cache-status: HIT' : undefined,
    }))
  },

  async misses() {
    const count = readLabels(folder).length
    const servers = { Descry: await startDescry(), 'Fastify and metascraper': await startPeer('metascraper', '') }
    await compare(`Misses on ${count} corpus pages, 8 connections`, servers, 20, (name, round, visit) => ({
      connections: 8,
      // Each round uses a part of the corpus, because metascraper would take minutes for all of it.
      count: Math.ceil((count - round) / ROUNDS),
      pathOf: (index) => pathFor(`/corpus/${index * ROUNDS + round}?visit=${visit}`),
      expected: name === 'Descry' ? 'x-cache-status: MISS' : undefined,
    }))
  },

  async processes() {
    const count = readLabels(folder).length
    const many = String(availableParallelism())
    const servers = { [`${many} processes`]: await startDescry('--processes', many), One: await startDescry() }
    await compare('Misses by the number of processes, 8 connections', servers, 10, (_name, _round, visit) => ({
      connections: 8,
      count,
      pathOf: (index) => pathFor(`/corpus/${index}?visit=${visit}`),
      expected: 'x-cache-status: MISS',
    }))
  },

  async memory() {
    const { port, child, data } = await startDescry()
    const count = Math.ceil(Number(values.urls) / 10)
    const rows = {}
    for (let step = 0; step < 10; step++) {
      const pathOf = (index) => pathFor(`/small/${step * count + index}`)
      const { seconds } = await drive(port, { connections: 8, count, pathOf, expected: 'x-cache-status: MISS' })
      const metrics = await (await fetch(`http://127.0.0.1:${port}/metrics`)).text()
      const megabytes = (name) => Math.round(Number(new RegExp(`^${name} (\\d+)`, 'm').exec(metrics)[1]) / 1e6)
      rows[(step + 1) * count] = {
        'resident MB': megabytes('process_resident_memory_bytes'),
        'cache in memory MB': megabytes('descry_cache_memory_bytes'),
        'SQLite MB': Math.round(statSync(join(data, 'descry.sqlite')).size / 1e6),
        'requests a second': rounded(count / seconds),
      }
    }
    console.log('\nMemory, by the number of different URLs')
    console.table(rows)
    const status = `/proc/${child.pid}/status`
    const peak = existsSync(status) && /VmHWM:\s+(\d+)/.exec(readFileSync(status, 'utf8'))[1]
    if (peak) console.log(`Peak: ${Math.round((peak * 1024) / 1e6)} MB`)
  },
}

console.log(
  `${cpus().length} cores of ${cpus()[0]?.model}, Node ${execSync(`"${execPath}" --version`).toString().trim()}`,
)
for (const name of values.only.split(',')) await PARTS[name]()
process.exit(0)

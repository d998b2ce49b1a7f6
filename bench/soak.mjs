// Runs two services, on SQLite and on Redis, under mixed load on loopback: first without faults, and then with faults
// and with bursts of large pages, PDFs and stalled clients.
import { execSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import Sqlite from 'libsql'
import { longPdf, memoryOf, prosePage, stalledClient, tablePage } from './large-inputs.mjs'

/** The requests per second that each service receives. */
const RATES = { hits: 40, misses: 20, jobs: 5, slow: 15, short: 10, dead: 5, badJobs: 1 }
/** Large inputs come in bursts of these sizes, at this interval. */
const BURST = { pages: 8, pdfs: 4, stalledClients: 20, interval: 40_000 }
const STALL_TIME = 25_000
const LOCK_TIME = 12_000

const { minutes, 'small-only': isSmallOnly } = parseArgs({
  options: { minutes: { type: 'string', default: '10' }, 'small-only': { type: 'boolean' } },
}).values
const length = Number(minutes) * 60_000
const root = fileURLToPath(new URL('..', import.meta.url))
execSync('npm run --silent build', { cwd: root, stdio: 'inherit' })
const scratch = mkdtempSync(join(tmpdir(), 'descry-soak-'))
const children = new Set()
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL')
  rmSync(scratch, { recursive: true, force: true })
})

async function site(handler) {
  const server = createServer(handler)
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return { url: `http://127.0.0.1:${server.address().port}`, port: server.address().port, server }
}
const sites = (count, handler) => Promise.all(Array.from({ length: count }, () => site(handler)))

async function unusedPort() {
  const { server, port } = await site()
  await once(server.close(), 'close')
  return port
}

const article = readFileSync(join(root, 'examples/article.html'))
const good = await sites(20, (_request, response) => response.setHeader('content-type', 'text/html').end(article))
const slow = await sites(3, () => {})
const short = await sites(10, ({ url }, response) => response.writeHead(302, { location: slow[0].url + url }).end())
const serving = (type, body) => sites(2, (_request, response) => response.setHeader('content-type', type).end(body))
const tables = await serving('text/html', tablePage(2_600_000))
const pdfs = await serving('application/pdf', longPdf(500))
const books = await serving('text/html', prosePage(4_000_000))
const dead = [{ url: `http://127.0.0.1:${await unusedPort()}` }]
let serial = 0
const newLinkAt = (among) => `${among[Math.floor(Math.random() * among.length)].url}/${++serial}`

const redisPort = await unusedPort()
function startRedis() {
  const flags = `--bind 127.0.0.1 --port ${redisPort} --appendonly yes --appendfsync always --dir`.split(' ')
  const child = spawn('redis-server', [...flags, scratch], { stdio: 'ignore' })
  return children.add(child) && child
}

async function startService(name, ...more) {
  // The cache is small so that it fills early. Any memory growth after that is a leak.
  const flags =
    '--port 0 --allow-private=127.0.0.1 --no-side-requests --rate-limit 1000000000 --max-memory-bytes 4000000'
  const args = [join(root, 'dist/cli/main.js'), 'serve', ...flags.split(' '), '--job-attempts', '2', ...more]
  const child = spawn(process.execPath, args, {
    env: { ...process.env, no_proxy: '*' },
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  children.add(child)
  const log = createInterface(child.stdout)
  const url = await new Promise((resolve) =>
    log.on('line', (line) => line.includes('Descry is at') && resolve(JSON.parse(line).url)),
  )
  return { name, url, child, log, jobs: [], refusedJobs: 0, resident: [], reads: [], stalls: [] }
}

let redis = startRedis()
await sleep(500)
const services = [
  await startService('SQLite', '--data', scratch),
  await startService('Redis', '--redis', `redis://127.0.0.1:${redisPort}`, '--work-jobs'),
]

async function preview({ url }, link) {
  const start = performance.now()
  const reply = await fetch(`${url}/v1/preview?url=${link}`)
  await reply.arrayBuffer()
  return { ok: reply.ok, isHit: reply.headers.get('x-cache-status') === 'HIT', milliseconds: performance.now() - start }
}

async function addJob(service, link, isGood) {
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify({ url: link }) }
  const { id } = await (await fetch(`${service.url}/v1/jobs`, init)).json()
  if (id) service.jobs.push({ id, isGood })
  else service.refusedJobs++
}

/** Sends requests at random intervals (a Poisson process), without waiting for earlier responses. */
async function atRate(perSecond, milliseconds, send) {
  const underWay = new Set()
  const endsAt = performance.now() + milliseconds
  const gap = () => (-Math.log(1 - Math.random()) * 1000) / perSecond
  for (let at = performance.now(); at < endsAt; at += gap()) {
    await sleep(at - performance.now())
    const sent = send().finally(() => underWay.delete(sent))
    underWay.add(sent)
  }
  await Promise.all(underWay)
}

async function sendBurst({ url, reads, stalls }) {
  const statusOf = async (address) => {
    const reply = await fetch(address)
    await reply.arrayBuffer()
    return reply.status
  }
  const times = (count, send) => Promise.all(Array.from({ length: count }, send))
  const read = (among) => async () => reads.push(await statusOf(`${url}/v1/read?url=${newLinkAt(among)}`))
  const book = `${url}/v1/preview?include=content&url=${books[0].url}`
  const isCached = (await statusOf(book)) === 200
  await Promise.all([
    times(BURST.pages, read(tables)),
    times(BURST.pdfs, read(pdfs)),
    isCached && times(BURST.stalledClients, async () => stalls.push(await stalledClient(book, STALL_TIME))),
  ])
}

/** The services take turns, so that one's burst does not take the other's CPU. */
async function sendBursts(milliseconds) {
  const bursts = []
  for (let at = 0; at < milliseconds; at += BURST.interval / services.length) {
    bursts.push(sleep(at, services[bursts.length % services.length]).then(sendBurst))
  }
  await Promise.all(bursts)
}

const p99Of = (results) =>
  results.map(({ milliseconds }) => milliseconds).sort((a, b) => a - b)[Math.floor(results.length * 0.99)]

async function run(service, milliseconds, isCalm) {
  const results = []
  const timed = async (link) => results.push(await preview(service, link))
  const kinds = {
    hits: () => timed(`${good[Math.floor(Math.random() * good.length)].url}/known`),
    misses: () => timed(newLinkAt(good)),
    jobs: () => addJob(service, newLinkAt(good), true),
    ...(!isCalm && {
      slow: () => preview(service, newLinkAt(slow)),
      short: () => preview(service, newLinkAt(short)),
      dead: () => preview(service, newLinkAt(dead)),
      badJobs: () => addJob(service, newLinkAt([...slow, ...dead, ...dead]), false),
    }),
  }
  await Promise.all(Object.entries(kinds).map(([kind, send]) => atRate(RATES[kind], milliseconds, send)))
  return {
    count: results.length,
    failed: results.filter(({ ok }) => !ok).length,
    p99: p99Of(results),
    hitP99: p99Of(results.filter(({ isHit }) => isHit)),
  }
}
const runBoth = (...how) => Promise.all(services.map((service) => run(service, ...how)))

async function holdLock() {
  const database = new Sqlite(join(scratch, 'descry.sqlite'))
  database.exec('PRAGMA busy_timeout = 5000; BEGIN IMMEDIATE')
  await sleep(LOCK_TIME)
  database.exec('COMMIT')
  database.close()
}

async function restartRedis() {
  redis.kill('SIGKILL')
  await sleep(5000)
  redis = startRedis()
}

function noteMemory() {
  for (const { child, resident } of services) resident.push(memoryOf(child.pid, 'VmRSS'))
}

/** Each event happens at the given fraction of the run. */
const EVENTS = [
  [0.1, () => services.map(({ log }) => log.pause())],
  [0.25, holdLock],
  [0.5, restartRedis],
  [0.7, holdLock],
  [0.95, () => services.map(({ log }) => log.resume())],
  ...[0.2, 0.4, 0.6, 0.8, 1].map((share) => [share, noteMemory]),
]

/** Counts the jobs that disappeared, never ended, or ended in the wrong state for their site. */
async function lostJobs({ url, jobs }) {
  const giveUpAt = performance.now() + 120_000
  let lost = 0
  for (const { id, isGood } of jobs) {
    const stateNow = async () => (await (await fetch(`${url}/v1/jobs/${id}`)).json()).state
    let state = await stateNow()
    while (['waiting', 'delayed', 'active'].includes(state) && performance.now() < giveUpAt)
      state = await sleep(500).then(stateNow)
    if (state !== (isGood ? 'done' : 'failed')) lost++
  }
  return lost
}

await runBoth(length / 30, true)
const calm = await runBoth(length / 6, true)
const [rough] = await Promise.all([
  runBoth(length, false),
  isSmallOnly || sendBursts(length),
  ...EVENTS.map(([share, event]) => sleep(share * length).then(event)),
])

const columns = {}
for (const [index, service] of services.entries()) {
  const metrics = await (await fetch(`${service.url}/metrics`)).text()
  const readsWith = (status) => service.reads.filter((each) => each === status).length
  const column = {
    'good links, and those that failed': `${rough[index].count}, ${rough[index].failed}`,
    'their 99th percentile, ms': rough[index].p99.toFixed(1),
    'in the calm run, ms': calm[index].p99.toFixed(1),
    ratio: (rough[index].p99 / calm[index].p99).toFixed(2),
    "cache hits' 99th percentile, ms": rough[index].hitP99.toFixed(1),
    'large reads: answered, shed and other': `${readsWith(200)}, ${readsWith(503)}, ${service.reads.length - readsWith(200) - readsWith(503)}`,
    'stalled clients, and those dropped': `${service.stalls.length}, ${service.stalls.filter(Boolean).length}`,
    'peak MB': memoryOf(service.child.pid, 'VmHWM'),
    'resident MB, at each fifth': service.resident.join(', '),
    'jobs accepted, refused and lost': `${service.jobs.length}, ${service.refusedJobs}, ${await lostJobs(service)}`,
    'log lines dropped': /^descry_log_dropped_lines_total (\d+)/m.exec(metrics)[1],
  }
  for (const [row, value] of Object.entries(column)) columns[row] = { ...columns[row], [service.name]: value }
}
console.table(columns)
process.exit(0)

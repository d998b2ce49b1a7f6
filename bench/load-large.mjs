// Puts a service with default settings under each kind of large input, and times a small cache hit meanwhile.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { longPdf, memoryOf, prosePage, stalledClient, tablePage } from './large-inputs.mjs'

const { values } = parseArgs({
  options: {
    dist: { type: 'string', default: fileURLToPath(new URL('../dist', import.meta.url)) },
    only: { type: 'string', default: '' },
    heap: { type: 'string' },
    redis: { type: 'string' },
  },
})

const FILES = {
  small: prosePage(2000),
  article: prosePage(245_000),
  table: tablePage(2_600_000),
  book: prosePage(4_000_000),
  pdf: longPdf(500),
}
const sites = await Promise.all(
  Array.from({ length: 4 }, async () => {
    const server = createServer(({ url }, response) => {
      const name = url.split('/')[1]
      const type = name === 'pdf' ? 'application/pdf' : 'text/html'
      response.writeHead(200, { 'content-type': type, 'content-length': FILES[name].length }).end(FILES[name])
    })
    await once(server.listen(0, '127.0.0.1'), 'listening')
    return `http://127.0.0.1:${server.address().port}`
  }),
)
let serial = 0
const newLinks = (name, count) =>
  Array.from({ length: count }, () => `${sites[++serial % sites.length]}/${name}/${serial}`)

const data = mkdtempSync(join(tmpdir(), 'descry-large-'))
const flags = `--port 0 --allow-private=127.0.0.1 --no-side-requests --rate-limit 0 --data ${data}`.split(' ')
if (values.redis) flags.push('--redis', values.redis, '--work-jobs')
const heap = values.heap ? [`--max-old-space-size=${values.heap}`] : []
const child = spawn(process.execPath, [...heap, join(values.dist, 'cli/main.js'), 'serve', ...flags], {
  env: { ...process.env, no_proxy: '*' },
  stdio: ['ignore', 'pipe', 'inherit'],
})
process.on('exit', () => {
  child.kill('SIGKILL')
  rmSync(data, { recursive: true, force: true })
})
child.on('exit', (code, signal) => {
  console.error(`The service died: ${signal ?? code}`)
  process.exit(1)
})
let complaints = 0
const service = await new Promise((resolve) =>
  createInterface(child.stdout).on('line', (line) => {
    const { level, msg, url } = JSON.parse(line)
    if (level === 'warn' || level === 'error') complaints++
    if (msg.startsWith('Descry is at')) resolve(url)
  }),
)

const asJson = (body) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(body),
})

async function timed(path, init) {
  const start = performance.now()
  const reply = await fetch(service + path, init)
  let isCut
  for await (const chunk of reply.body) isCut ??= Buffer.from(chunk.subarray(0, 500)).includes('truncated: true')
  return { outcome: `${reply.status}${isCut ? ' truncated' : ''}`, milliseconds: performance.now() - start }
}

const readAll = (links) => Promise.all(links.map((link) => timed(`/v1/read?url=${link}`)))

async function runJobs(urls) {
  const { ids } = await (await fetch(`${service}/v1/jobs`, asJson({ urls, include: ['content'] }))).json()
  const count = async (state) => (await (await fetch(`${service}/v1/jobs?state=${state}&limit=1`)).json()).jobs.length
  for (let quiet = 0; quiet < 2; await sleep(300))
    quiet = (await count('waiting')) + (await count('delayed')) + (await count('active')) > 0 ? 0 : quiet + 1
  const results = []
  for (const id of ids) {
    const { state, attempts, result } = await (await fetch(`${service}/v1/jobs/${id}`)).json()
    results.push({ outcome: `${state} at attempt ${attempts}${result?.content?.truncated ? ' truncated' : ''}` })
  }
  return results
}

const SCENARIOS = {
  idle: () => sleep(2000, []),
  '16 reads of a 2.6 MB table': () => readAll(newLinks('table', 16)),
  '12 reads of a 500-page PDF': () => readAll(newLinks('pdf', 12)),
  '32 jobs on the table': () => runJobs(newLinks('table', 32)),
  "Firecrawl's html, 1 miss and 8 hits": async () => {
    const init = asJson({ url: newLinks('table', 1)[0], formats: ['html'] })
    const scrape = () => timed('/compat/firecrawl/v2/scrape', init)
    return [await scrape(), ...(await Promise.all(Array.from({ length: 8 }, scrape)))]
  },
  '60 stalled clients of an 8 MB reply': async () => {
    const path = `/v1/preview?include=content&url=${newLinks('book', 1)}`
    await timed(path)
    const clients = Array.from({ length: 60 }, () => stalledClient(service + path, 25_000))
    return (await Promise.all(clients)).map((isDropped) => ({ outcome: isDropped ? 'dropped' : 'kept' }))
  },
  'a list of 600 content jobs': async () => {
    await runJobs(newLinks('article', 600))
    return [await timed('/v1/jobs?limit=1000')]
  },
  'all reads at once': async () =>
    (await Promise.all([readAll(newLinks('table', 16)), readAll(newLinks('pdf', 12))])).flat(),
}

const hit = `/v1/preview?url=${newLinks('small', 1)}`
await timed(hit)
const rows = {}
for (const [name, scenario] of Object.entries(SCENARIOS)) {
  if (!new RegExp(values.only).test(name)) continue
  const hits = []
  const probing = setInterval(() => hits.push(timed(hit)), 20)
  complaints = 0
  const results = await scenario()
  clearInterval(probing)
  const times = (await Promise.all(hits)).map(({ milliseconds }) => milliseconds).sort((a, b) => a - b)
  const counts = new Map()
  for (const { outcome } of results) counts.set(outcome, (counts.get(outcome) ?? 0) + 1)
  rows[name] = {
    outcomes: [...counts].map(([outcome, count]) => `${count} × ${outcome}`).join(', '),
    'slowest, ms': Math.round(Math.max(0, ...results.map(({ milliseconds = 0 }) => milliseconds))),
    'hit p99': Math.round(times[Math.floor(times.length * 0.99)]),
    'hit max': Math.round(times.at(-1)),
    'peak MB so far': memoryOf(child.pid, 'VmHWM'),
    warnings: complaints,
  }
}
console.table(rows)
process.exit(0)

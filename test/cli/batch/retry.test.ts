import { spawn } from 'node:child_process'
import { once } from 'node:events'
import {
  appendFileSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { parse } from 'csv-parse/sync'
import { expect, onTestFinished, test, vi } from 'vitest'
import { FORMATS } from '../../../src/cli/batch/formats.ts'
import { fileOutput } from '../../../src/cli/batch/output.ts'
import { BatchCounters, runBatch } from '../../../src/cli/batch/run.ts'
import { DescryError } from '../../../src/model/errors.ts'
import { ThrottledError } from '../../../src/net/politeness/throttle.ts'
import { descry, RUN_COMMAND, scratchFolder } from '../../support/command.ts'
import { numbered, until } from '../../support/jobs.ts'
import { serve } from '../../support/server.ts'

const LOCAL = ['--allow-private=127.0.0.1', '--no-side-requests']
const jsonLines = (output) => output.split('\n').slice(0, -1).map(JSON.parse)
const page = (response) => response.writeHead(200, { 'content-type': 'text/html' }).end('<title>Tides</title>')
const failure = (url, status) => ({ url, error: new DescryError('http_status', 'No.', { status }) })

test.each([
  ['out.jsonl', 'json', 'SIGKILL', (text) => jsonLines(text).map(({ url, error }) => [url, error?.status ?? 0])],
  ['out.csv', 'csv', 'SIGINT', (text) => parse(text, { columns: true }).map(({ url, status }) => [url, +status])],
])(
  '--retry-failed with %s retries each transient failure once, even if it is interrupted',
  async (name, kind, signal, rowsIn) => {
    let isStuck = true
    const site = await serve(({ url }, response) =>
      url === '/2' ? response.writeHead(502).end() : (url !== '/3' || !isStuck) && page(response),
    )
    const [gone, recovered, down, slow, added] = numbered(site, 5)
    const unlisted = 'https://unlisted.example/'
    const folder = scratchFolder()
    const [list, output, format] = [join(folder, 'links.txt'), join(folder, name), FORMATS[kind]]
    writeFileSync(list, [gone, recovered, down, slow, added].join('\n'))
    const earlier = [
      failure(gone, 404),
      failure(unlisted, 503),
      ...[recovered, down, slow].map((url) => failure(url, 503)),
    ]
    writeFileSync(output, format.header + earlier.map(format.formatLine).join(''))
    const rows = (path = output) => (existsSync(path) ? rowsIn(readFileSync(path, 'utf8')).sort() : [])
    const args = ['batch', list, '-o', output, '--retry-failed', ...LOCAL]

    const child = spawn(process.execPath, [...RUN_COMMAND, ...args])
    onTestFinished(() => void child.kill('SIGKILL'))
    await until(() => rows(`${output}.retried`).length === 2 && rows().length === 6)
    child.kill(signal)
    await once(child, 'close')
    expect(rows().map(([url]) => url)).toEqual([gone, recovered, down, slow, added, unlisted])
    if (signal === 'SIGKILL') appendFileSync(`${output}.retried`, '{"url":"ht')
    else expect(rows()).toContainEqual([recovered, 0])

    isStuck = false
    const { stderr, status } = await descry(args)
    expect(stderr).toMatch(/^2 links.*Tried again: 2\. Done before: 3 \(1 failed\)/)
    expect(status).toBe(1)
    expect(rows().map(([, code]) => code)).toEqual([404, 0, 502, 0, 0, 503])
    expect(site.requests.map(({ url }) => url).sort()).toEqual(['/1', '/2', '/2', '/3', '/3', '/4'])
    expect(readdirSync(folder).sort()).toEqual(['links.txt', name])
  },
)

test('a retry file adds nothing if it was already merged or its output is gone', () => {
  const [folder, { json }] = [scratchFolder(), FORMATS]
  const [output, alias] = [join(folder, 'out'), join(folder, 'alias')]
  const tries = json.formatLine({ url: 'a', preview: {} }) + json.formatLine(failure('b', 500))
  writeFileSync(output, json.formatLine(failure('a', 503)) + json.formatLine(failure('b', 503)), { mode: 0o600 })
  symlinkSync(output, alias)
  for (const [path, expected] of [
    [alias, tries],
    [alias, tries],
    [join(folder, 'new'), ''],
  ]) {
    writeFileSync(`${path === alias ? output : path}.retried`, tries)
    fileOutput(path, json).close()
    expect(readFileSync(path, 'utf8')).toBe(expected)
  }
  expect(lstatSync(alias).isSymbolicLink()).toBe(true)
  expect(statSync(output).mode & 0o777).toBe(0o600)
})

test('a site that asks for a pause is waited for while others continue, and robots.txt and --site-rate apply', async () => {
  const order = []
  const limited = await serve(({ url }, response) => {
    if (url === '/robots.txt') return response.writeHead(404).end()
    if (order.push('limited') === 1) return response.writeHead(429, { 'retry-after': '1' }).end()
    page(response)
  })
  const other = await serve(({ url }, response) => {
    if (url === '/robots.txt') return response.end('User-agent: *\nDisallow: /1')
    order.push('other')
    page(response)
  })
  const input = [...numbered(limited, 3), ...numbered(other, 2)].join('\n')
  const flags = ['--concurrency', '1', '--robots', '--site-rate', '50', ...LOCAL]
  const { stdout, stderr } = await descry(['batch', '-', ...flags], { input })
  expect(order).toEqual(['limited', 'other', 'limited', 'limited', 'limited'])
  expect(jsonLines(stdout).map(({ error }) => error?.code ?? 'ok')).toEqual([
    'ok',
    'blocked_by_policy',
    'ok',
    'ok',
    'ok',
  ])
  expect(stderr).toMatch(/^127\.0\.0\.1:\d+ asks for a pause of 1 s\. Its links will wait\.\n5 links/)
})

/** Runs a batch on a fake clock, with a mock that backs off like the real fetcher. `refuses` returns a Retry-After. */
async function batchAgainst(refuses, count) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] })
  onTestFinished(() => void vi.useRealTimers())
  const [counters, notes, asked] = [new BatchCounters(), [], []]
  let backoffUntil = 0
  async function preview(link) {
    const left = backoffUntil - performance.now()
    if (left > 0) throw new ThrottledError('http_status', 'Held.', { status: 429, retryAfter: left })
    await new Promise((resume) => setTimeout(resume, 10))
    const retryAfter = refuses(link, asked.push(link))
    if (retryAfter instanceof Error) throw retryAfter
    if (!retryAfter) return {}
    backoffUntil = performance.now() + retryAfter
    throw new DescryError('http_status', 'No.', { status: 429, retryAfter })
  }
  const output = fileOutput(join(scratchFolder(), 'out'), FORMATS.json)
  const links = numbered({ url: 'https://tides.example' }, count).map((link) => ({ link }))
  const notify = (note) => notes.push(note)
  await Promise.all([
    runBatch({
      links,
      preview,
      output,
      concurrency: 32,
      perSite: 8,
      counters,
      notify,
    }),
    vi.advanceTimersByTimeAsync(3_600_000),
  ])
  output.close()
  return { previewed: counters.previewed, failed: counters.failed, asked: asked.length, notes }
}

test('a site that refuses every second request gives all its links in the end', async () => {
  const result = await batchAgainst((_, count) => count % 2 === 0 && 5000, 50)
  expect(result).toMatchObject({ previewed: 50, failed: 0, notes: [expect.stringContaining('wait')] })
})

test('one link that is always refused fails alone', async () => {
  expect(await batchAgainst((link) => link.endsWith('/20') && 5000, 50)).toMatchObject({ previewed: 49, failed: 1 })
})

test('a site that always refuses, or asks for a long pause, is given up on without a request per link', async () => {
  const gaveUp = expect.stringContaining('--retry-failed')
  expect(await batchAgainst(() => 5000, 50)).toMatchObject({
    failed: 50,
    asked: 12,
    notes: [expect.anything(), gaveUp],
  })
  expect(await batchAgainst(() => 600_000, 50)).toMatchObject({ failed: 50, asked: 8, notes: [gaveUp] })
})

test('a timeout caused by siteRate is retried a limited number of times', async () => {
  const late = new ThrottledError('timeout', 'Far off.', { retryAfter: 20_000 })
  const result = await batchAgainst((link, count) => (count < 4 || link.endsWith('/0')) && late, 3)
  expect(result).toMatchObject({ previewed: 2, failed: 1, notes: [] })
})

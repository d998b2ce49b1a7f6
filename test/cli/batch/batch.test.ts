import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'csv-parse/sync'
import { expect, onTestFinished, test } from 'vitest'
import { progressLine } from '../../../src/cli/batch/progress.ts'
import { descry, RUN_COMMAND, scratchFolder } from '../../support/command.ts'
import { gatedSite, numbered, until } from '../../support/jobs.ts'
import { serve } from '../../support/server.ts'

const LOCAL = ['--allow-private=127.0.0.1', '--no-side-requests']
const batch = (args, options) => descry(['batch', ...args, ...LOCAL], options)
const jsonLines = (output) => output.split('\n').slice(0, -1).map(JSON.parse)

function listOf(links) {
  const path = join(scratchFolder(), 'my links.txt')
  writeFileSync(path, links.join('\n'))
  return path
}

function running(args, nodeArgs = []) {
  const child = spawn(process.execPath, [...nodeArgs, ...RUN_COMMAND, 'batch', ...args, ...LOCAL])
  const written = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) child[name].on('data', (piece) => (written[name] += piece))
  onTestFinished(() => void child.kill('SIGKILL'))
  return { child, written, closed: once(child, 'close') }
}

test('writes one JSON line per link, errors included, and a summary', async () => {
  const site = await serve({ '/a': '<title>Tides</title>' })
  const withLogin = site.url.replace('//', '//ann:secret@')
  const links = ['My list', `${site.url}/a`, `${withLogin}/gone`, 'ftp://files.example/', `${site.url}/a`]
  const { stdout, stderr, status } = await batch([listOf(links), '--fields', 'title'])
  expect(jsonLines(stdout).sort((a, b) => a.url.localeCompare(b.url))).toEqual([
    { url: 'ftp://files.example/', error: { code: 'invalid_url', message: expect.any(String) } },
    { url: `${site.url}/a`, preview: expect.objectContaining({ title: 'Tides' }) },
    { url: `${site.url}/gone`, error: { code: 'http_status', status: 404, message: expect.any(String) } },
  ])
  expect(stdout).not.toContain('secret')
  expect(stderr).toMatch(
    /^3 links in .*: 1 previewed, 2 failed \(1 invalid_url, 1 http_status\)\. Skipped: 1 repeated\.\n$/,
  )
  expect(status).toBe(1)
})

test('reads a spreadsheet saved as UTF-16 from standard input', async () => {
  const site = await gatedSite()
  site.open()
  const input = Buffer.from(`\ufeffExport\r\n\r\nNr\tSeite\r\n1\t${site.url}/1\r\n`, 'utf16le')
  const { stdout, status } = await batch(['-'], { input })
  expect(jsonLines(stdout).map(({ preview }) => preview.title)).toEqual(['Tide 1'])
  expect(status).toBe(0)
})

test('in CSV, what begins like a formula stays text', async () => {
  const titles = ['=1+1 is two', '+49 calling', '-5 degrees', '@keeper writes', 'Tides;=1+1', 'Plain, "quoted" tides']
  const site = await serve(Object.fromEntries(titles.map((title, at) => [`/${at}`, `<title>${title}</title>`])))
  const { stdout } = await batch([listOf(numbered(site, 7)), '--format', 'csv', '--concurrency', '1'])
  const rows = parse(stdout, { columns: true })
  const escaped = [...titles.slice(0, 4).map((title) => `'${title}`), "Tides;'=1+1", titles[5], '']
  expect(rows.map(({ title }) => title)).toEqual(escaped)
  expect(rows[6]).toMatchObject({ url: `${site.url}/6`, error: 'http_status', status: '404' })
})

test('respects its concurrency limits, and a slow site does not delay others', async () => {
  const [slow, other, quick] = [await gatedSite(), await gatedSite(), await gatedSite()]
  quick.open()
  const links = [...numbered(slow, 50), ...numbered(quick, 20), ...numbered(other, 10)]
  const { written, closed } = running([listOf(links), '--concurrency', '5', '--max-per-site', '3'])
  await until(() => other.requests.length === 2 && jsonLines(written.stdout).length > 0)
  expect(slow.requests).toHaveLength(3)
  other.open()
  await until(() => jsonLines(written.stdout).length === 30)
  expect(slow.requests).toHaveLength(3)
  slow.open()
  expect((await closed)[0]).toBe(0)
  expect(jsonLines(written.stdout)).toHaveLength(80)
})

test('answers each link of a pipe before the next one comes', async () => {
  const site = await gatedSite()
  site.open()
  const { child, written, closed } = running(['-'])
  for (const [at, link] of numbered(site, 3).entries()) {
    child.stdin.write(`${link}\n`)
    await until(() => jsonLines(written.stdout).length === at + 1)
  }
  child.stdin.end()
  expect((await closed)[0]).toBe(0)
})

test.each([
  ['out.jsonl', 'SIGKILL', '{"url":"http://127.0', jsonLines],
  ['out.csv', 'SIGINT', 'http://127.0.0.1/9,"cut', (output) => parse(output, { columns: true })],
])('a second run with --output %s after %s does only what is missing', async (name, signal, halfLine, rowsIn) => {
  const [quick, slow] = [await gatedSite(), await gatedSite()]
  quick.open()
  const links = [...numbered(quick, 10), 'ftp://files.example/', ...numbered(slow, 10)]
  const output = join(scratchFolder(), name)
  const args = [listOf(links), '--output', output]
  const { child, written, closed } = running(args)
  await until(() => existsSync(output) && rowsIn(readFileSync(output, 'utf8')).length === 11)
  child.kill(signal)
  expect((await closed)[1]).toBe(signal)
  if (signal === 'SIGINT') expect(written.stderr).toMatch(/^Stopped\. 11 links.*Run it again/)
  appendFileSync(output, halfLine)

  slow.open()
  const { stdout, stderr, status } = await batch(args)
  expect(stdout).toBe('')
  expect(stderr).toMatch(/^10 links.*Done before: 11 \(1 failed\)/)
  expect(status).toBe(1)
  const rows = rowsIn(readFileSync(output, 'utf8'))
  expect(rows.map(({ url }) => url).sort()).toEqual(links.toSorted())
  expect(quick.requests).toHaveLength(10)
  expect((await batch(args)).stderr).toMatch(/^0 links.*Done before: 21/)
})

test('a file that holds something else is never written to', async () => {
  const { url } = await serve({})
  for (const links of [[url], [url, '']]) {
    for (const format of ['json', 'csv']) {
      const list = listOf(links)
      const { status, stderr } = await batch([list, '-o', list, '--format', format])
      expect(status).toBe(2)
      expect(stderr).toMatch(/Line 1 of .* is not a result/)
      expect(readFileSync(list, 'utf8')).toBe(links.join('\n'))
    }
  }
})

test.each([
  [[], 'Name one list'],
  [['missing.txt'], 'there is no such file'],
  [['.'], 'it is a folder'],
  [['-', '--format', 'xml'], '--format must be json or csv'],
  [['-', '--concurrency', '0'], '--concurrency must be'],
  [['-', '--output', 'no/such/folder.csv'], 'its folder does not exist'],
  [['-'], 'Standard input holds no links'],
  [['-', '--retry-failed'], 'needs --output'],
])('%j is refused with the cause', async (args, cause) => {
  const { status, stderr } = await batch(args, { input: 'Nothing to see\n', cwd: scratchFolder() })
  expect(status).toBe(2)
  expect(stderr).toContain(cause)
})

test('a wrong option ends the run, and marks no link as done', async () => {
  const output = join(scratchFolder(), 'out.jsonl')
  const { url } = await serve({})
  const { status } = await batch([listOf([url]), '-o', output, '--charset', 'klingon'])
  expect(status).toBe(2)
  expect(readFileSync(output, 'utf8')).toBe('')
})

test('on a terminal, a progress bar shows the rate and the time left', async () => {
  const [quick, slow] = [await gatedSite(), await gatedSite()]
  quick.open()
  // Simulate results that are piped to the same terminal as the progress bar.
  const terminal =
    'const{stdout,stderr,env}=process;stderr.isTTY=true;env.TERM="xterm";stdout.write=(line)=>stderr.write(line)'
  const list = listOf([...numbered(quick, 5), ...numbered(slow, 5)])
  const { written, closed } = running([list], ['--import', `data:text/javascript,${terminal}`])
  await until(() => /█{15}░{15} {2}5\/10 {2}[\d.]+\/s {2}\d+ s left/.test(written.stderr))
  slow.open()
  await closed
  const screen = written.stderr.split('\n').map((line) => line.split('\r\x1b[2K').at(-1).slice(0, 8))
  expect(screen).toEqual([...Array(10).fill('{"url":"'), '10 links', ''])
  const counters = { previewed: 990, failed: 10, total: 100_000 }
  expect(progressLine(counters, 20, 60)).toBe('░░░░░░░░░░  1,000/100,000  20/s  1 h 22 min left  10 failed')
})

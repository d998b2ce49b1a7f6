import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { descry, scratchFolder } from '../support/command.ts'
import { descryInProcess } from '../support/command-in-process.ts'
import { serve } from '../support/server.ts'

const EXAMPLE = 'examples/article.html'
const TITLE = 'How lighthouses got their rhythm'
const LOCAL = ['--allow-private', '--no-side-requests']
const titlesIn = (stdout) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).title)

test('prints JSON when piped', async () => {
  const { stdout, stderr, status } = await descry([EXAMPLE])
  expect(JSON.parse(stdout)).toMatchObject({ title: TITLE, siteName: 'The Lantern', published: '2026-03-14' })
  expect(stderr).toBe('')
  expect(status).toBe(0)
})

test('prints a card without control codes from the page, and in colour if that is enabled', async () => {
  const input = '<title>Tides &#27;[2J\u009b ahead</title>'
  expect((await descry(['-', '--no-json'], { input })).stdout).toContain('┃ Tides [2J ahead\n')
  expect((await descry([EXAMPLE, '--no-json'], { env: { FORCE_COLOR: '1' } })).stdout).toContain(`\u001b[1m${TITLE}`)
})

test('a local file is previewed with no HTTP client loaded', async () => {
  const script = join(scratchFolder(), 'loaded.cjs')
  writeFileSync(
    script,
    "process.on('exit', () => console.error([...process.moduleLoadList, ...Object.keys(require.cache)].join()))",
  )
  const env = { NODE_OPTIONS: `--require "${script}"` }
  expect((await descry([EXAMPLE], { env })).stderr).not.toContain('undici')
  expect((await descry([(await serve({ '/': '<title>Ebb</title>' })).url, ...LOCAL], { env })).stderr).toContain(
    'undici',
  )
})

test('explains each field', async () => {
  expect((await descryInProcess([EXAMPLE, '--no-json', '--explain'])).stdout).toMatch(
    /\ntitle\n {2}✓ title +How lighthouses.*\n {2}· heading .*\(agrees\)/,
  )
  expect(JSON.parse((await descryInProcess([EXAMPLE, '--explain'])).stdout).sources.image.source).toBe('og:image')
})

test('previews several links in order, and goes on after a failure', async () => {
  const site = await serve({
    '/slow': (_, response) => setTimeout(() => response.end('<title>Ebb</title>'), 200),
    '/': '<title>Flood</title>',
  })
  const { stdout, stderr, status } = await descry([
    ...LOCAL,
    `${site.url}/slow`,
    `${site.url}/gone`,
    site.url,
    '-H',
    'X-Key: a:b',
  ])
  expect(titlesIn(stdout)).toEqual(['Ebb', 'Flood'])
  expect(stderr).toContain('/gone answered with status 404')
  expect(status).toBe(1)
  expect(site.requests[0].headers['x-key']).toBe('a:b')
})

test('reads a page or a list of links from standard input', async () => {
  const { stdout } = await descry(['-', '--url', 'a.example/x/'], { input: '<link rel=icon href=i.png>' })
  expect(JSON.parse(stdout).icon.url).toBe('https://a.example/x/i.png')
  const site = await serve({ '/': '<title>Flood</title>' })
  expect(titlesIn((await descry(['-', ...LOCAL], { input: `${site.url}\r\n\r\n${site.url}\r\n` })).stdout)).toEqual([
    'Flood',
    'Flood',
  ])
})

test('reads a file as Windows saves it, under any name', async () => {
  const cwd = scratchFolder()
  const name = 'my page #2 100%.HTM'
  writeFileSync(join(cwd, name), `\ufeff${readFileSync(EXAMPLE, 'utf8').replaceAll('\n', '\r\n')}`, 'utf16le')
  expect(titlesIn((await descry([name], { cwd })).stdout)).toEqual([TITLE])
  expect(JSON.parse((await descry([name, '--url=a.example'], { cwd })).stdout)).toMatchObject({
    title: TITLE,
    url: 'https://a.example/',
  })
})

test.each([
  [[], /Name a link or a file/, 2],
  [['--timeot', '5', EXAMPLE], /Did you mean --timeout\?/, 2],
  [['--max-byts', '5', EXAMPLE], /Did you mean --max-bytes\?/, 2],
  [['server', '--port', '1'], /Did you mean descry serve\?/, 2],
  [['--timeout', 'soon', EXAMPLE], /--timeout must be a whole number/, 2],
  [[EXAMPLE, '--timeout'], /--timeout needs a value/, 2],
  [['--json=maybe', EXAMPLE], /--json must be true or false/, 2],
  [['-'], /Standard input is empty/, 2],
  [['missing.html'], /no such file/, 1],
  [['missing.v2.odt'], /no such file/, 1],
  [['examples'], /it is a folder/, 1],
  [['ftp://a.example'], /not a web link.*\(invalid_url\)/, 1],
])('%j fails with one line that has a remedy', async (args, message, exitStatus) => {
  const { stdout, stderr, status } = await descryInProcess(args)
  expect(stderr).toMatch(message)
  expect(stderr).toMatch(/^descry: .*\n$/)
  expect(stdout).toBe('')
  expect(status).toEqual(exitStatus)
})

test('a private address is refused with the flag that allows it', async () => {
  const site = await serve({ '/': '<title>Ebb</title>' })
  const { stdout, stderr, status } = await descryInProcess([site.url])
  expect(stderr).toMatch(/^descry: .*list it in --allow-private\. \(blocked_address\)\n$/)
  expect(stdout).toBe('')
  expect(status).toBe(1)
  expect(site.requests).toEqual([])
})

test('--help has examples and every flag, and --version is the package’s', async () => {
  expect((await descry(['--help'])).stdout).toMatch(
    /Examples:[\s\S]*--timeout <n> .*\(default: 10000\)[\s\S]*--\[no-\]side-requests/,
  )
  expect((await descry(['help', 'batch'])).stdout).toMatch(/^Previews every link in a list/)
  expect((await descry(['--version'])).stdout.trim()).toBe(JSON.parse(readFileSync('package.json', 'utf8')).version)
})

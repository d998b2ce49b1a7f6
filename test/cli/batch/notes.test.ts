import { spawn } from 'node:child_process'
import { once } from 'node:events'
import * as fs from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import sharp from 'sharp'
import { expect, test } from 'vitest'
import { parse, stringify } from 'yaml'
import { toFileName, UniqueNames } from '../../../src/cli/batch/notes/file-names.ts'
import { NotesFolder } from '../../../src/cli/batch/notes/folder.ts'
import { findSavedLink, formatNote } from '../../../src/cli/batch/notes/note.ts'
import { escapeForObsidian } from '../../../src/cli/batch/notes/obsidian.ts'
import { runs } from '../../support/arbitraries.ts'
import { descry, RUN_COMMAND, scratchFolder } from '../../support/command.ts'
import { until } from '../../support/jobs.ts'
import { blocksIn } from '../../support/manual.ts'
import { redirect, serve } from '../../support/server.ts'

const LOCAL = ['--allow-private=127.0.0.1', '--no-side-requests']
const PROSE = '<p>The keeper wrote down the height of the tide twice a day, and never missed one in forty years.</p>'
const article = (title, body = '') => `<title>${title}</title><article>${PROSE}${body}${PROSE}</article>`
const bytes = (body) => (_, response) => response.end(body)
const png = (background) =>
  sharp({ create: { width: 8, height: 8, channels: 3, background } })
    .png()
    .toBuffer()

function splitNote(text) {
  const [, matter, body] = /^---\n(.*?)\n---\n\n(.*)$/s.exec(text)
  return { properties: parse(matter), body }
}

function vault(list) {
  const scratch = scratchFolder()
  const [listPath, folder] = [join(scratch, 'list'), join(scratch, 'My vault', 'Reading')]
  fs.writeFileSync(listPath, [list].flat().join('\n'))
  const args = ['batch', listPath, '--notes', folder, ...LOCAL]
  return {
    folder,
    args,
    save: (...flags) => descry([...args, ...flags]),
    files: () => fs.readdirSync(folder).sort(),
    note: (name) => splitNote(fs.readFileSync(join(folder, name), 'utf8')),
  }
}

test("a note has the page's content, and the bookmark's folder, tags and date", async () => {
  const { url } = await serve({ '/a': article('Tides: a "log"') })
  const { save, files, note } = vault(`<!DOCTYPE NETSCAPE-Bookmark-file-1><DL><DT><H3>../Sea</H3><DL>
<DT><A HREF="${url}/a" ADD_DATE="1773480000" TAGS="to read,#sea,Sea,2026,c++">Mine</A></DL></DL>`)
  expect(await save()).toMatchObject({ stdout: '', status: 0 })
  expect(files()).toEqual(['Tides a log.md'])
  const { properties, body } = note('Tides a log.md')
  expect(properties).toEqual({
    title: 'Tides: a "log"',
    url: `${url}/a`,
    savedFrom: `${url}/a`,
    folder: '../Sea',
    tags: ['to-read', 'sea', '_2026', 'c__'],
    added: '2026-03-14T09:20:00Z',
  })
  expect(body).toMatch(/^The keeper wrote/)
})

test('a page without content gets a note that says why', async () => {
  const { url } = await serve({ '/a': '<meta name="description" content="*All* tides"><div id="app"></div>' })
  const { save, note } = vault(`title,url\nMy tides,${url}/a`)
  expect((await save()).stderr).toContain('Notes with warnings: 1.')
  expect(note('My tides.md').properties.warnings).toEqual([expect.stringContaining('no text')])
  expect(note('My tides.md').body).toBe('\\*All\\* tides\n')
})

test("equal titles get different files, and the user's files stay as they are", async () => {
  const { url } = await serve({ '/a': article('Tides'), '/b': article('TIDES') })
  const { save, files, folder } = vault([`${url}/a`, `${url}/b`])
  fs.mkdirSync(folder, { recursive: true })
  fs.writeFileSync(join(folder, 'tides.md'), 'Mine')
  await save('--concurrency', '1')
  expect(files()).toEqual(['TIDES 3.md', 'Tides 2.md', 'tides.md'])
  expect(fs.readFileSync(join(folder, 'tides.md'), 'utf8')).toBe('Mine')
})

test('a file or a symbolic link that appears during the run is not written to', () => {
  const path = scratchFolder()
  const folder = new NotesFolder(path)
  fs.writeFileSync(join(path, 'Tides.md'), 'Mine')
  fs.symlinkSync(join(path, 'elsewhere'), join(path, 'Tides 2.md'))
  folder.addNote('Tides', 'Ours')
  expect(fs.readdirSync(path).sort()).toEqual(['Tides 2.md', 'Tides 3.md', 'Tides.md'])
  expect(fs.readFileSync(join(path, 'Tides.md'), 'utf8')).toBe('Mine')
})

test('a killed run resumes, a moved note is not saved again, and a deleted one is', async () => {
  const routes = { '/a': article('Ebb'), '/b': article('Flood'), '/c': () => {} }
  const { url, requests } = await serve(routes)
  const { save, files, folder, args } = vault(['a', 'b', 'c'].map((path) => `${url}/${path}`))
  const child = spawn(process.execPath, [...RUN_COMMAND, ...args])
  await until(() => ['Ebb.md', 'Flood.md'].every((name) => fs.existsSync(join(folder, name))))
  child.kill('SIGKILL')
  await once(child, 'close')
  fs.mkdirSync(join(folder, 'Read'))
  fs.renameSync(join(folder, 'Ebb.md'), join(folder, 'Read', 'Renamed.md'))
  fs.rmSync(join(folder, 'Flood.md'))
  routes['/c'] = article('Slack')
  expect((await save()).stderr).toContain('Done before: 1.')
  expect(files()).toEqual(['Flood.md', 'Read', 'Slack.md'])
  expect(requests.filter((request) => request.url === '/a')).toHaveLength(1)
})

test('a failed link counts as done, until --retry-failed retries a transient failure', async () => {
  const routes = { '/busy': (_, response) => response.writeHead(500).end() }
  const { url, requests } = await serve(routes)
  const { save, files, folder } = vault([`${url}/busy`, `${url}/gone`])
  expect(await save()).toMatchObject({ stderr: expect.stringContaining(`No note for ${url}/gone`), status: 1 })
  routes['/busy'] = article('Tides')
  fs.appendFileSync(join(folder, '.descry-failed.jsonl'), '{"url":"http://cut')
  expect(await save()).toMatchObject({ stderr: expect.stringContaining('Done before: 2 (2 failed)'), status: 1 })
  await save('--retry-failed')
  expect(requests).toHaveLength(3)
  expect(files()).toEqual(['.descry-failed.jsonl', 'Tides.md'])
  expect(JSON.parse(fs.readFileSync(join(folder, '.descry-failed.jsonl'), 'utf8')).url).toBe(`${url}/gone`)
})

test('--save-images stores each picture once, and names those that it could not save', async () => {
  const red = await png('red')
  const other = await serve({ '/copy': bytes(red) })
  const sources = ['/red(1).jpg', `${other.url}/copy`, '/chart.svg', '/gone(1).png', '/page.png', '/huge.png']
  const figures = sources.map((src, at) => `<figure><img src="${src}" alt="Tide ${at}" width="600"></figure>`)
  const { url } = await serve({
    '/a': article('Tides', figures.join(PROSE)),
    '/red(1).jpg': bytes(red),
    '/chart.svg': bytes('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><script>go()</script></svg>'),
    '/page.png': '<html><title>Sign in</title>',
    '/huge.png': bytes(Buffer.concat([red, Buffer.alloc(20_000)])),
  })
  const { save, note, folder } = vault(`${url}/a`)
  await save('--save-images', '--max-bytes', '10000', '-H', 'x-key: secret')
  const { properties, body } = note('Tides.md')
  const targets = [...body.matchAll(/!\[Tide \d\]\((.*)\)/g)].map(([, target]) => target)
  expect(targets).toEqual([
    expect.stringMatching(/^images\/\w+\.png$/),
    targets[0],
    expect.stringMatching(/^images\/\w+\.webp$/),
    `${url}/gone\\(1\\).png`,
    `${url}/page.png`,
    `${url}/huge.png`,
  ])
  expect(fs.readFileSync(join(folder, targets[0]))).toEqual(red)
  expect(fs.readdirSync(join(folder, 'images'))).toHaveLength(2)
  expect(properties.warnings).toEqual(
    ['404', 'not an image', '--max-bytes'].map((text) => expect.stringContaining(text)),
  )
  expect(other.requests[0].headers['x-key']).toBeUndefined()
})

test('the note of a link to an image shows it', async () => {
  const { url } = await serve({ '/pier.png': bytes(await png('red')) })
  const { save, note } = vault(`${url}/pier.png`)
  await save('--save-images')
  expect(note('pier.png.md').body).toMatch(/^!\[\]\(images\/\w+\.png\)\n$/)
})

test('--save-images obeys the policy, and stops at 100 images', async () => {
  const figures = Array.from({ length: 103 }, (_, at) => `<figure><img src="/${at}.png" width="600"></figure>${PROSE}`)
  const red = await png('red')
  const { url, requests } = await serve((request, response) =>
    response.end(request.url === '/a' ? `<!doctype html>${article('Tides', figures.join(''))}` : red),
  )
  const { save, note } = vault(`${url}/a`)
  await save('--save-images', '--block-urls', `${url}/0.png`)
  expect(requests.filter((request) => request.url.endsWith('.png'))).toHaveLength(99)
  expect(note('Tides.md').properties.warnings).toEqual([
    expect.stringContaining('/0.png was not saved'),
    'The last 3 of 103 images were not saved, because a note may have 100.',
  ])
})

test.each([
  [['--notes', 'n', '--output', 'o.json'], 'cannot be used with --output'],
  [['--save-images'], 'needs --notes'],
  [['--notes', 'list'], 'list is not a folder'],
  [['--output', 'o.csv', '--include', 'content'], 'CSV has no column for --include content'],
])('%j is refused before anything is written', async (flags, message) => {
  const cwd = scratchFolder()
  fs.writeFileSync(join(cwd, 'list'), 'ftp://files.example/')
  const { stderr, status } = await descry(['batch', join(cwd, 'list'), ...flags], { cwd })
  expect(stderr).toContain(message)
  expect(status).toBe(2)
  expect(fs.readdirSync(cwd)).toEqual(['list'])
})

test.each([
  ['../../etc/passwd', 'etc passwd'],
  ['CON', 'CON_'],
  ['nul.txt', 'nul_.txt'],
  ['Console', 'Console'],
  ['What? [C#] | Tips...', 'What C Tips'],
  ['invoice\u202egpj.exe', 'invoicegpj.exe'],
  ['潮'.repeat(100), '潮'.repeat(40)],
  ['???', ''],
])('the title %s gives the file name %s', (title, name) => {
  expect(toFileName(title)).toBe(name)
})

test("a page's text does not become Obsidian's comments, highlights or tags", () => {
  expect(escapeForObsidian('Use %%time, ==this== and #fff.')).toBe('Use \\%%time, \\==this== and \\#fff.')
  const literal =
    '## C# a == b\n\n```\n%%time #a\n```\n\n`x #a` $a ==b$ [a](https://a.example/?q===#b) <https://a.example/a==b> \\#a'
  expect(escapeForObsidian(literal)).toBe(literal)
})

test('CSV says which other optional parts it leaves out', async () => {
  const flags = ['--format', 'csv', '--include', 'facts,probe']
  const { stderr } = await descry(['batch', '-', ...flags], { input: 'ftp://files.example/' })
  expect(stderr).toContain('CSV has no column for --include facts.')
})

test('names that macOS or Windows would confuse are kept apart', () => {
  const names = new UniqueNames()
  names.reserve('Mare\u0301e.MD')
  expect(names.next('MARÉE')).toBe('MARÉE 2.md')
})

test('any text survives the front matter, and the link is found after an editor rewrites it', () => {
  const text = fc.oneof(
    fc.string({ unit: 'binary', minLength: 1 }),
    fc.constantFrom('a\n---\nb: c', 'null', '\ufffe\x85', "it's: #1"),
  )
  const style = fc.constantFrom('PLAIN', 'QUOTE_SINGLE', 'QUOTE_DOUBLE')
  const link = fc.webUrl({ withFragments: true, withQueryParameters: true })
  const property = fc.property(text, link, style, (value, url, defaultStringType) => {
    const note = formatNote(url, { title: value, authors: [value], url }, { folder: value }, [value])
    const { properties } = splitNote(note)
    expect(properties).toEqual({
      title: value,
      authors: [value],
      url,
      savedFrom: url,
      folder: value,
      warnings: [value],
    })
    expect(findSavedLink(note)).toBe(url)
    const rewritten = stringify(
      { savedFrom: url, read: true },
      { defaultStringType, defaultKeyType: 'PLAIN', lineWidth: 0 },
    )
    expect(findSavedLink(`\ufeff---\n${rewritten}---\n`.replaceAll('\n', '\r\n'))).toBe(url)
  })
  fc.assert(property, runs(200))
})

test('the note in the guide is what the command writes', async () => {
  const { url } = await serve({
    '/tides': `<title>Forty years of tides</title><meta name="author" content="Ann Lee">
<meta property="article:published_time" content="2026-03-01"><p>The keeper wrote down the height of the tide twice a day.`,
    '/go': redirect('/tides'),
  })
  const { save, folder } = vault(`url,folder,tags,created\n${url}/go,Trips/Brittany,"sea, to read",1773480000`)
  await save('--fields', 'title,authors,published')
  const { code } = blocksIn('text').find(({ place }) => place.startsWith('docs/guides/notes.md'))
  const note = fs.readFileSync(join(folder, 'Forty years of tides.md'), 'utf8')
  expect(note.replaceAll(url, 'https://example.com')).toBe(code)
})

import { execFileSync, spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { runInNewContext } from 'node:vm'
import { gzipSync } from 'node:zlib'
import { buildSync } from 'esbuild'
import { beforeAll, expect, test } from 'vitest'
import { scratchFolder } from '../support/command.ts'

const manifest = JSON.parse(readFileSync('package.json', 'utf8'))

let packed: { tarball: string; files: { path: string }[] }
beforeAll(() => {
  const folder = mkdtempSync(join(tmpdir(), 'descry-'))
  const packing = ['pack', '--json', '--ignore-scripts', '--pack-destination', folder]
  const [{ filename, files }] = JSON.parse(execFileSync('npm', packing, { encoding: 'utf8' }))
  packed = { tarball: join(folder, filename), files }
  return () => rmSync(folder, { recursive: true, force: true })
})

/** Creates a project that has only the published files and the declared dependencies. */
function projectWithPackage() {
  const project = scratchFolder()
  for (const { path } of packed.files) cpSync(path, join(project, 'node_modules/descry', path))
  for (const name of [...Object.keys(manifest.dependencies), '@types/node']) {
    mkdirSync(join(project, 'node_modules', name, '..'), { recursive: true })
    symlinkSync(resolve('node_modules', name), join(project, 'node_modules', name))
  }
  return project
}

test('the published files work by import, by require, as a command and as types', () => {
  const cwd = projectWithPackage()
  const node = (...args) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8' })
  const use = "extract({ url: 'a.example', body: '<title>Ebb</title>' }).then(({ title }) => console.log(title))"
  expect(node('--input-type=module', '-e', `import { extract } from 'descry'; ${use}`)).toBe('Ebb\n')
  expect(node('-e', `const { extract } = require('descry'); ${use}`)).toBe('Ebb\n')
  expect(
    JSON.parse(node(join('node_modules/descry', manifest.bin.descry), resolve('examples/article.html'))).siteName,
  ).toBe('The Lantern')

  writeFileSync(
    join(cwd, 'use.mts'),
    `import { preview, type Preview } from 'descry'
    const result: Preview = await preview('a.example', { timeout: 5, fields: ['title'], fetch })
    const title: string = result.title
    import 'descry/element'
    import { toCard } from 'descry/card'
    document.createElement('descry-card').preview = result
    const html: string = toCard(result, { locale: 'de' })
    import type { Content, FieldName, PluginLink, PluginPage, PreviewerOptions, TextOptions } from 'descry'
    const content: Content = { url: 'a.example', body: '', contentType: new Headers().get('content-type') }
    const options: PreviewerOptions = { cache: false, fields: [] as FieldName[] }
    // @ts-expect-error: a description may be missing
    const description: string = result.description
    // @ts-expect-error: there is no such option
    await preview('a.example', { timeOut: 5 })`,
  )
  const tsc = resolve('node_modules/typescript/bin/tsc')
  expect(node(tsc, '--noEmit', '--strict', '--module', 'nodenext', '--types', 'node', 'use.mts')).toBe('')
})

test('the packed package passes publint and arethetypeswrong', () => {
  for (const [program, ...flags] of [
    ['publint', '--strict'],
    ['attw', '--profile', 'esm-only'],
  ]) {
    const { status, stdout } = spawnSync(`node_modules/.bin/${program}`, [packed.tarball, ...flags])
    expect(status, String(stdout)).toBe(0)
  }
}, 120_000)

test('an import loads only what a page needs, and the rest on first use', () => {
  const cwd = projectWithPackage()
  const needed = ['descry', 'entities', 'punycode.js', 'valibot']
  for (const name of Object.keys(manifest.dependencies))
    if (!needed.includes(name)) rmSync(join(cwd, 'node_modules', name))
  const program = `import { extract, findLinks } from 'descry'
    console.log((await extract({ url: 'a.example', body: '<title>Ebb</title>' })).title)
    try { findLinks('', { markdown: true }) } catch ({ code }) { console.log(code) }`
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', program], { cwd, encoding: 'utf8' })
  expect(output).toBe('Ebb\nMODULE_NOT_FOUND\n')
})

test.each([
  [
    'links',
    15_000,
    "findLinks('See https://a.example/b, or c.org.', { bare: true }).join()",
    'https://a.example/b,c.org',
  ],
  ['card', 20_000, "toCard({ title: 'Ebb', wall: 'missing' }, { locale: 'de' })", 'Diese Seite existiert nicht.'],
])('descry/%s adds under %i bytes gzipped to a browser bundle', (entry, limit, call, output) => {
  const contents = `import * as entry from 'descry/${entry}'; result = entry.${call}`
  const stdin = { contents, resolveDir: projectWithPackage() }
  const [{ text }] = buildSync({ stdin, bundle: true, minify: true, write: false }).outputFiles
  expect(gzipSync(text).length).toBeLessThan(limit)
  const browser = { URL, result: '' }
  runInNewContext(text, browser)
  expect(browser.result).toContain(output)
})

test('descry/links says that it has no markdown option', async () => {
  const { findLinks } = await import('descry/links')
  expect(() => findLinks('', { markdown: true })).toThrow(/Import findLinks from descry\./)
})

test('a program that is bundled into one file needs nothing beside it', () => {
  const contents = `import { extract, findLinks } from 'descry'
    extract({ url: 'a.example', body: '<h1>Ebb</h1>' }, { data: { heading: { selector: 'h1' } } })
      .then(({ data }) => console.log(data.heading, ...findLinks('[a](http://a.example/)', { markdown: true })))`
  const outfile = join(scratchFolder(), 'program.cjs')
  const stdin = { contents, resolveDir: projectWithPackage() }
  buildSync({ stdin, outfile, bundle: true, platform: 'node', logLevel: 'error' })
  expect(execFileSync(process.execPath, [outfile], { encoding: 'utf8' })).toBe('Ebb http://a.example/\n')
})

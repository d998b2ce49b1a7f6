import { execFile } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { delimiter, dirname, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { transformSync } from 'esbuild'
import { describe, expect, test } from 'vitest'
import * as descry from '../../src/index.ts'
import { COMMAND, scratchFolder } from '../support/command.ts'
import { blocksIn, PAGES } from '../support/manual.ts'
import { programPath } from '../support/programs.ts'
import { serve } from '../support/server.ts'
import { serviceCommand } from '../support/service.ts'

const ARTICLE = readFileSync('examples/article.html')

/** Starts a mock site, and returns environment variables that make a child process send every request to it. */
async function mockWebEnv() {
  const { port } = await serve(({ url }, response) => {
    if (url.endsWith('.mp4')) response.end(readFileSync('test/fixtures/files/film.mp4'))
    else if (url.endsWith('sitemap.xml')) response.end('<urlset><url><loc>https://example.com/a</loc></url></urlset>')
    else response.writeHead(200, { 'content-type': 'text/html' }).end(ARTICLE)
  })
  const preload = pathToFileURL('test/support/stand-in-web.mjs')
  return { STAND_IN_PORT: String(port), NODE_OPTIONS: `${process.env.NODE_OPTIONS} --import=${preload}` }
}

/** Creates a temporary project with Descry installed, and with the files that the examples refer to. */
function createProject() {
  const folder = scratchFolder()
  const bin = join(folder, 'node_modules/.bin')
  mkdirSync(bin, { recursive: true })
  symlinkSync(resolve('.'), join(folder, 'node_modules/descry'))
  for (const name of ['remark', '@mdx-js'])
    symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name))
  symlinkSync(COMMAND, join(bin, 'descry'))
  const copies = {
    'saved-page.html': 'examples/article.html',
    'post.html': 'examples/article.html',
    'holiday.mp4': 'test/fixtures/files/film.mp4',
    'report.pdf': 'test/fixtures/files/packed.pdf',
    'bookmarks.html': 'test/fixtures/batch/bookmarks.html',
  }
  for (const [name, source] of Object.entries(copies)) cpSync(source, join(folder, name))
  const written = {
    'links.txt': 'https://example.com/a\n',
    'notes/week.md': 'See https://example.com/a\n',
    'rules.json': '{ "heading": { "selector": "h1" } }',
    'node_modules/metascraper-amazon/index.js': 'module.exports = () => ({ title: [() => "Lamp"] })',
  }
  for (const [name, text] of Object.entries(written)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), text)
  }
  return { folder, PATH: bin + delimiter + process.env.PATH }
}

/** Runs a program. Resolves to its output and exit code if it fails, and to null if it succeeds. */
const failureOf = (program, args, cwd, env) =>
  new Promise((done) =>
    execFile(program, args, { cwd, env: { ...process.env, ...env } }, (error, stdout, stderr) =>
      done(error && `${stdout.slice(0, 2000)}${stderr}${error.code}`),
    ),
  )

describe('the code examples', () => {
  // Many examples omit the import, so it is added here.
  const imports = `import { ${Object.keys(descry)}, type Plugin } from 'descry'\n`
  const programs = blocksIn('js', 'ts').map(({ place, code }) => ({
    place,
    code: code.includes("from 'descry") ? code : imports + code,
  }))

  test.each(programs)('$place runs', async ({ code }) => {
    const { folder } = createProject()
    writeFileSync(join(folder, 'example.mjs'), transformSync(code, { loader: 'ts' }).code)
    expect(await failureOf(process.execPath, ['example.mjs'], folder, await mockWebEnv())).toBeNull()
  })

  test('all of them type-check', async () => {
    const { folder } = createProject()
    const files = programs.map(({ place, code }) => [`${place.replace(/\W/g, '-')}.mts`, code])
    files.push(['peers.d.ts', "declare module 'metascraper-amazon'"])
    // The types of MDX expect a framework to declare this namespace.
    files.push([
      'jsx.d.ts',
      'declare namespace JSX { interface Element {} interface ElementClass {} interface IntrinsicElements {} }',
    ])
    for (const [name, code] of files) writeFileSync(join(folder, name), code)
    const flags = `--noEmit --strict --module nodenext --types node --typeRoots ${resolve('node_modules/@types')}`
    const args = [resolve('node_modules/typescript/bin/tsc'), ...flags.split(' '), ...files.map(([name]) => name)]
    expect(await failureOf(process.execPath, args, folder)).toBeNull()
  })
})

describe('the shell examples', () => {
  const SERVICE = /(?:http:\/\/)?(?:localhost|127\.0\.0\.1):3000/
  const lines = blocksIn('sh').flatMap(({ place, code }) =>
    code
      .replaceAll('\\\n', '')
      .split('\n')
      .map((line) => ({ place, line: line.replace(/ \| jq .*| +#.*/, '') })),
  )

  const commands = lines.filter(({ line }) => /^(?:\w+=\S+ )*(?:npx )?descry |\| descry /.test(line))
  test.each(commands)('$place: $line', async ({ line }) => {
    const { folder, PATH } = createProject()
    // serve and worker never exit, so --help is added and only their flags are checked.
    const command = line
      .replace('npx ', '')
      .replace(/descry (?:serve|worker).*/, '$& --help')
      .replace(/^curl [^|]*/, 'cat saved-page.html ')
    expect(await failureOf('sh', ['-c', command], folder, { PATH, ...(await mockWebEnv()) })).toBeNull()
  })

  test.skipIf(!programPath('curl'))('each request to the service succeeds', async () => {
    const requests = lines.filter(({ line }) => line.startsWith('curl ') && SERVICE.test(line))
    expect(requests.length).toBeGreaterThan(5)
    const { folder } = createProject()
    const { url } = await serviceCommand([], { env: await mockWebEnv() })
    for (const { line } of requests) {
      const command = line
        .replace('curl', 'curl -fsS')
        // Older versions of curl do not have --json.
        .replace('--json', '-H content-type:application/json -d')
        .replace(SERVICE, url)
        .replace(/jobs\/\d+/, 'jobs/1')
      expect(await failureOf('sh', ['-c', command], folder), line).toBeNull()
    }
  })
})

test.each(PAGES)('every relative link in %s points to an existing file and heading', (page) => {
  const anchorsOf = (path) =>
    [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    )
  const links = [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)]
  const broken = links.filter(([, file, anchor]) => {
    const path = file ? join(dirname(page), file) : page
    return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor))
  })
  expect(broken.map(([link]) => link)).toEqual([])
})

import { spawnSync } from 'node:child_process'
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { basename, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { build as rolldown } from 'rolldown'

const inRepo = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url))

rmSync(inRepo('dist'), { recursive: true, force: true })
const tsc = [inRepo('node_modules/typescript/bin/tsc'), '-p', inRepo('tsconfig.types.json')]
const { status } = spawnSync(process.execPath, tsc, { stdio: 'inherit' })
if (status !== 0) process.exit(status ?? 1)

const SITE_TABLE = inRepo('src/readers/sites/table/built-in.ts')
const { outputFiles } = await build({
  entryPoints: [SITE_TABLE],
  bundle: true,
  write: false,
  format: 'esm',
  platform: 'node',
})
const siteTable = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`)
const siteTableAsText = {
  name: 'the site table as text',
  load: (path) =>
    resolve(path) === SITE_TABLE
      ? Object.entries(siteTable)
          .map(([name, text]) => `export const ${name} = ${JSON.stringify(text)}`)
          .join('\n')
      : null,
}

/** Node takes about a millisecond a module, so all that `entry` needs at once is joined into one. */
const joined = (entry, { folder = '', ...options }) =>
  rolldown({
    cwd: inRepo(''),
    external: (name, importer) => importer !== undefined && /^[@a-z](?!:)/i.test(name),
    ...options,
    output: {
      dir: 'dist',
      chunkFileNames: `${folder}[name]-[hash].js`,
      codeSplitting: { groups: [{ name: 'core', test: (path) => resolve(path) === inRepo(entry) }] },
      // Source in ASCII takes half the memory, and is compiled sooner.
      minify: { compress: false, mangle: false, codegen: { removeWhitespace: false, asciiOnly: true } },
    },
  })

/** Each is the program of a worker thread. */
const threads = readdirSync(inRepo('src'), { recursive: true }).filter((path) => path.endsWith('-thread.ts'))

const parsersOnFirstUse = {
  name: 'parsers on first use',
  resolveId: (name) => (name.endsWith('/parsers.ts') ? { id: './parsers.cjs', external: true } : null),
}
await joined('src/index.ts', {
  platform: 'node',
  plugins: [parsersOnFirstUse, siteTableAsText],
  makeAbsoluteExternalsRelative: false,
  input: {
    index: 'src/index.ts',
    'cli/main': 'src/cli/main.ts',
    'serve-process': 'src/cli/serve-process.ts',
    'worker-process': 'src/cli/worker-process.ts',
    ...Object.fromEntries(threads.map((path) => [basename(path, '.ts'), `src/${path}`])),
  },
})
cpSync(inRepo('src/text/parsers.cjs'), inRepo('dist/parsers.cjs'))
chmodSync(inRepo('dist/cli/main.js'), 0o755)
await joined('src/web.ts', {
  platform: 'neutral',
  plugins: [siteTableAsText],
  input: { web: 'src/web.ts' },
  folder: 'web/',
})

// What only a browser runs is bundled whole, so that it adds nothing to an install.
const common = { absWorkingDir: inRepo(''), outdir: 'dist', bundle: true, target: 'es2022', logLevel: 'warning' }
const PAGES = ['page', 'reference', 'open', 'site']
await build({
  ...common,
  minify: true,
  format: 'iife',
  entryPoints: [
    { in: 'web/element/main.ts', out: 'element' },
    ...PAGES.flatMap((name) =>
      ['main.ts', 'style.css'].map((file) => ({ in: `web/${name}/${file}`, out: `browser/${name}` })),
    ),
  ],
})
await build({ ...common, format: 'esm', entryPoints: [{ in: 'web/site/edge.ts', out: 'browser/edge' }] })
await build({
  ...common,
  format: 'esm',
  minify: true,
  entryPoints: [{ in: 'web/page/markdown.ts', out: 'browser/markdown' }],
})

const COPIED = {
  'page/index.html': 'page.html',
  'page/samples': '',
  'reference/index.html': 'reference.html',
  'shared/icon.svg': 'icon.svg',
  'site/body.html': 'site.html',
}
for (const [from, to] of Object.entries(COPIED))
  cpSync(inRepo(`web/${from}`), inRepo(`dist/browser/${to}`), { recursive: true })

const types = readFileSync(inRepo('web/element/types.ts'), 'utf8')
writeFileSync(inRepo('dist/element.d.ts'), types.replace('../../src/model/preview.ts', './types/model/preview.js'))

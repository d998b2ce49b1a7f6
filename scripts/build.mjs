import { spawnSync } from 'node:child_process'
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { basename, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { build as rolldown } from 'rolldown'
import { guardedImports } from './lazy-imports.mjs'
import { pruneTypes } from './prune-types.mjs'

const inRepo = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url))

rmSync(inRepo('dist'), { recursive: true, force: true })
const tsc = [inRepo('node_modules/typescript/bin/tsc'), '-p', inRepo('tsconfig.types.json')]
const { status } = spawnSync(process.execPath, tsc, { stdio: 'inherit' })
if (status !== 0) process.exit(status ?? 1)
pruneTypes(inRepo('dist/types'))

/** Imports a TypeScript module, which Node 20 cannot do by itself. */
async function evaluate(path) {
  const { outputFiles } = await build({
    entryPoints: [path],
    bundle: true,
    write: false,
    format: 'esm',
    platform: 'node',
  })
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`)
}

// The site table is computed from the site definitions. The build evaluates it once and inlines the resulting strings,
// so the package does not compute it at start-up.
const SITE_TABLE = inRepo('src/readers/sites/table/built-in.ts')
const siteTable = await evaluate(SITE_TABLE)
const siteTableAsText = {
  name: 'the site table as text',
  load: (path) =>
    resolve(path) === SITE_TABLE
      ? Object.entries(siteTable)
          .map(([name, text]) => `export const ${name} = ${JSON.stringify(text)}`)
          .join('\n')
      : null,
}

/** Defines a chunk with these modules and those of their static imports that no earlier chunk contains. */
const chunkOf = (name, ...modules) => ({
  name,
  test: (path) => modules.some((each) => resolve(path) === inRepo(`src/${each}.ts`)),
})

/** Node takes about a millisecond to load each module, so all static imports of `entry` are bundled into one chunk. */
const bundle = (entry, { folder = '', groups = [], inlined = [], ...options }) =>
  rolldown({
    cwd: inRepo(''),
    external: (name, importer) =>
      importer !== undefined &&
      /^[@a-z](?!:)/i.test(name) &&
      !inlined.some((each) => `${name}/`.startsWith(`${each}/`)),
    ...options,
    output: {
      dir: 'dist',
      chunkFileNames: `${folder}[name]-[hash].js`,
      codeSplitting: { groups: [chunkOf('core', entry), ...groups] },
      // V8 stores ASCII source with one byte per character, so it takes half the memory and compiles faster.
      minify: { compress: false, mangle: false, codegen: { removeWhitespace: false, asciiOnly: true } },
    },
  })

/** The entry points of the worker threads. */
const threads = readdirSync(inRepo('src'), { recursive: true }).filter((path) => path.endsWith('-thread.ts'))

/** Every preview needs a small part of these packages. Loading them whole would take a quarter of the import time. */
const INLINED = ['valibot', 'entities/decode', 'punycode.js']

/** The MCP SDK takes 23 MB when it is installed, and the part that the server runs is a twentieth of that. */
const MCP_SDK = ['@modelcontextprotocol/server', '@modelcontextprotocol/core', '@opentelemetry/api', 'zod']
/** The SDK's own build contains these packages. */
const IN_MCP_SDK = ['ajv', 'ajv-formats', 'content-type', 'fast-deep-equal', 'fast-uri', 'json-schema-traverse']

function licenceOf(specifier) {
  const [name] = specifier.match(/^(?:@[^/]+\/)?[^/]+/)
  const file = readdirSync(inRepo(`node_modules/${name}`)).find((each) => /^licen[cs]e/i.test(each))
  return `${name}\n\n${readFileSync(inRepo(`node_modules/${name}/${file}`), 'utf8')}`
}

const parsersOnFirstUse = {
  name: 'parsers on first use',
  resolveId: (name) => (name.endsWith('/parsers.ts') ? { id: './parsers.cjs', external: true } : null),
}
await bundle('index', {
  platform: 'node',
  plugins: [parsersOnFirstUse, siteTableAsText, guardedImports],
  makeAbsoluteExternalsRelative: false,
  inlined: [...INLINED, ...MCP_SDK],
  groups: [
    chunkOf('start-up', 'cli/start-up'),
    chunkOf('sites', 'readers/sites/reader/hooks'),
    chunkOf('fetching', 'net/fetcher', 'net/open-link', 'net/politeness/shared-state'),
    chunkOf('saved', 'net/node/local-file', 'readers/saved/unpack', 'text/encodings/decode'),
    chunkOf('command', 'cli/run', 'cli/preview'),
  ],
  input: {
    index: 'src/index.ts',
    remark: 'src/remark.ts',
    'cli/main': 'src/cli/main.ts',
    'serve-process': 'src/cli/serve-process.ts',
    'worker-process': 'src/cli/worker-process.ts',
    ...Object.fromEntries(threads.map((path) => [basename(path, '.ts'), `src/${path}`])),
  },
})
cpSync(inRepo('src/text/parsers.cjs'), inRepo('dist/parsers.cjs'))
chmodSync(inRepo('dist/cli/main.js'), 0o755)
writeFileSync(inRepo('dist/LICENSES.txt'), [...INLINED, ...MCP_SDK, ...IN_MCP_SDK, 'tlds'].map(licenceOf).join('\n\n'))
await bundle('web', {
  platform: 'neutral',
  plugins: [siteTableAsText],
  input: { web: 'src/web.ts' },
  folder: 'web/',
})

// Browser-only code is bundled with its dependencies, so that users do not have to install them.
const common = { absWorkingDir: inRepo(''), outdir: 'dist', bundle: true, target: 'es2022', logLevel: 'warning' }
/** Creates a plugin that leaves the matching imports out of a bundle. `result` is what esbuild resolves them to. */
const leaveOut = (filter, result) => ({
  name: 'leave out',
  setup: (bundler) => bundler.onResolve({ filter }, () => ({ external: true, ...result })),
})
const PAGES = ['page', 'reference', 'open', 'site']
await build({
  ...common,
  minify: true,
  format: 'iife',
  entryPoints: PAGES.flatMap((name) =>
    ['main.ts', 'style.css'].map((file) => ({ in: `web/${name}/${file}`, out: `browser/${name}` })),
  ),
  // These pages are in English, so their cards never load the translations.
  plugins: [leaveOut(/\/translations\.ts$/, { path: '../element-translations.js' })],
})

await build({
  ...common,
  minify: true,
  format: 'iife',
  entryPoints: [{ in: 'web/element/main.ts', out: 'element' }],
  plugins: [leaveOut(/\/translations\.ts$/, { path: './element-translations.js' })],
})
await build({
  ...common,
  minify: true,
  format: 'esm',
  charset: 'utf8',
  entryPoints: [
    { in: 'src/views/card/translations.ts', out: 'element-translations' },
    { in: 'src/card.ts', out: 'card' },
    { in: 'src/links.ts', out: 'links' },
  ],
  // `descry/links` does not use these parsers, but it imports the module that names them.
  plugins: [leaveOut(/^(?:htmlparser2|markdown-it)$/, { sideEffects: false })],
})
await build({ ...common, format: 'esm', entryPoints: [{ in: 'web/site/edge.ts', out: 'browser/edge' }] })
await build({
  ...common,
  format: 'esm',
  minify: true,
  entryPoints: [{ in: 'web/page/markdown.ts', out: 'browser/markdown' }],
})

// The page's sample code downloads the sample sound.
const { bellFile } = await evaluate(inRepo('web/page/sample-sound.ts'))
writeFileSync(inRepo('dist/browser/bell-buoy.wav'), Buffer.from(await bellFile().arrayBuffer()))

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

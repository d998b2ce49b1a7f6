// Installs the packed package outside the checkout, and measures its size, its import and its bundle for the web.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'

const project = mkdtempSync(join(tmpdir(), 'descry-size-'))
const run = (program, args, cwd = project) => execFileSync(program, args, { cwd, encoding: 'utf8' })
const kilobytes = (bytes) => `${Math.round(bytes / 1024)} KB`

function importTime() {
  const program = "const started = performance.now(); await import('descry'); console.log(performance.now() - started)"
  const times = Array.from({ length: 11 }, () => Number(run(process.execPath, ['--input-type=module', '-e', program])))
  return `${Math.round(times.sort((a, b) => a - b)[5])} ms`
}

/** Returns the minified and gzipped size of the code that loads at once, and of all the code including lazy chunks. */
async function webBundle() {
  const stdin = { contents: "export * from 'descry/web'", resolveDir: project }
  const options = { bundle: true, splitting: true, minify: true, format: 'esm', write: false, metafile: true }
  const { outputFiles, metafile } = await build({ stdin, ...options, outdir: 'out', absWorkingDir: project })
  const atOnce = new Set(['out/stdin.js'])
  for (const path of atOnce)
    for (const each of metafile.outputs[path].imports) if (each.kind === 'import-statement') atOnce.add(each.path)
  const sizeOf = (files) => kilobytes(files.reduce((sum, { contents }) => sum + gzipSync(contents).length, 0))
  const first = outputFiles.filter(({ path }) => atOnce.has(`out/${basename(path)}`))
  return `${sizeOf(first)} at once, ${sizeOf(outputFiles)} in all`
}

try {
  run('npm', ['pack', '--silent', '--pack-destination', project], fileURLToPath(new URL('..', import.meta.url)))
  const [packed] = readdirSync(project)
  writeFileSync(join(project, 'package.json'), '{}')
  const started = performance.now()
  run('npm', ['install', '--no-audit', '--engine-strict', `./${packed}`])
  const seconds = Math.round((performance.now() - started) / 1000)
  const files = readdirSync(join(project, 'node_modules'), { recursive: true })
  const sizes = files.map((name) => statSync(join(project, 'node_modules', name))).filter((each) => each.isFile())
  const sum = (sizeOf) => Math.round(sizes.reduce((total, each) => total + sizeOf(each), 0) / 2 ** 20)
  console.table({
    'The packed package': kilobytes(statSync(join(project, packed)).size),
    'npm install': `${seconds} s`,
    node_modules: `${sum(({ size }) => size)} MB, ${sum(({ blocks }) => blocks * 512)} MB on disk`,
    [`import, Node ${process.versions.node}`]: importTime(),
    'descry/web': await webBundle(),
  })
} finally {
  rmSync(project, { recursive: true })
}

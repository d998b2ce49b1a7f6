import { execSync, fork } from 'node:child_process'
import { existsSync } from 'node:fs'
import { cpus } from 'node:os'
import { join, resolve } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { parseArgs } from 'node:util'
import { readContentLabels, readLabels } from './corpus.mjs'
import { buildAndInstall, nodeOfPeers } from './peers.mjs'
import { READERS, TOOLS } from './tools.mjs'

const here = fileURLToPath(new URL('.', import.meta.url))
const options = { only: { type: 'string' }, parts: { type: 'string', default: 'fields,content' } }
const { positionals, values } = parseArgs({ allowPositionals: true, options })
const folder = resolve(process.env.INIT_CWD ?? '.', positionals[0] ?? '')
const known = Object.keys({ ...TOOLS, ...READERS })
const chosen = values.only?.split(',') ?? known
if (
  !['labels.jsonl', 'score.mjs'].every((file) => existsSync(join(folder, file))) ||
  !chosen.every((name) => known.includes(name)) ||
  !/^(?:(?:fields|content)(?:,|$))+$/.test(values.parts)
) {
  console.error(`Usage: npm run bench -- <corpus folder> [--parts fields,content] [--only ${known}]`)
  process.exit(2)
}

buildAndInstall()

const execPath = nodeOfPeers()

function inOwnProcess(script, args, execArgv = []) {
  const env = { ...process.env, METASCRAPER_RE2: 'false' }
  const child = fork(join(here, script), args, { execPath, execArgv, env, stdio: ['ignore', 'ignore', 'pipe', 'ipc'] })
  let stderr = ''
  child.stderr.on('data', (piece) => {
    stderr = (stderr + piece).slice(-2000)
  })
  return new Promise((done, fail) =>
    child.on('message', done).on('close', () => fail(new Error(`${script} ${args[0]} failed:\n${stderr}`))),
  )
}

const { isHeldOut } = await import('./held-out.mjs')
const inCorpus = (name) => import(pathToFileURL(join(folder, name)))
const rounded = (value) => Number(value.toFixed(2))

async function compare(part, tools, labels, score) {
  const names = chosen.filter((name) => name in tools)
  const results = {}
  for (const name of names) {
    console.error(`Measuring ${name} on ${labels.length} pages …`)
    results[name] = await inOwnProcess('measure.mjs', [name, folder, part])
  }
  const table = (rowOf) => console.table(Object.fromEntries(names.map((name) => [name, rowOf(results[name])])))
  for (const [heading, rows] of [
    ['All pages', labels],
    ['Sites tuned on', labels.filter((row) => !isHeldOut(row))],
    ['Sites held out', labels.filter(isHeldOut)],
  ]) {
    console.log(`\n${heading} (${rows.length})`)
    table(({ answers }) => score(rows, answers))
  }
  console.log('\nTime and memory')
  table(({ perPage, peakMegabytes, failures }) => ({
    'CPU ms a page': rounded(perPage),
    [`times ${names[0]}'s`]: rounded(perPage / results[names[0]].perPage),
    'peak MB': Math.round(peakMegabytes),
    failures,
  }))
}

const PARTS = {
  async fields() {
    await compare('fields', TOOLS, readLabels(folder), (await inCorpus('score.mjs')).score)
    if (!chosen.includes('Descry')) return
    const { megabytes, count } = await inOwnProcess('kept.mjs', [folder], ['--expose-gc'])
    console.log(`\n${count} kept previews: ${Math.round(megabytes)} MB`)
  },

  async content() {
    const [{ scoreContent }, { decodeHTML }] = await Promise.all([inCorpus('score-content.mjs'), import('entities')])
    // The other tools return HTML. Converting it to text is not counted in their time.
    const textOf = (html = '') =>
      decodeHTML(
        html
          .replace(/<\/?(?:p|div|br|li|h\d|t[dhr]|pre|blockquote|d[dt]|fig\w+)\b[^>]*>/g, '\n')
          .replace(/<[^>]*>/g, ''),
      )
    await compare('content', READERS, readContentLabels(folder), (rows, answers) =>
      scoreContent(
        rows,
        answers.map(({ file, text, html }) => ({ file, text: text ?? textOf(html) })),
      ),
    )
  },
}

console.log(`${cpus()[0]?.model}, Node ${execSync(`"${execPath}" --version`).toString().trim()}`)
for (const part of values.parts.split(',')) await PARTS[part]()

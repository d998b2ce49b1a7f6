// Sends expensive requests to `descry serve` one at a time, and measures how long each delays a cached preview.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import { longTexts, PAGES } from './hostile-inputs.mjs'

const COMMAND = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url))
const MEGABYTE = 1024 * 1024
const TITLE = '<title>Spring tides</title>'
const TIMEOUT = 3000

const repeating = (piece, pause) => async (response) => {
  response.write(TITLE)
  while (!response.destroyed) await Promise.all([new Promise((sent) => response.write(piece, sent)), sleep(pause)])
}

const BOMB = Buffer.concat([gzipSync(TITLE), ...Array(4096).fill(gzipSync('<p>a'.repeat(MEGABYTE / 4)))])

const BODIES = {
  'a body that inflates to 4 GB': (response) => response.setHeader('content-encoding', 'gzip').end(BOMB),
  'a body that never ends': repeating('<p>a'.repeat(16_384), 0),
  'a body that drips': repeating('a', 100),
}

async function startService(nodeFlags, data) {
  const flags = `--port 0 --allow-private=127.0.0.1 --no-side-requests --rate-limit 0 --timeout ${TIMEOUT}`
  const args = [...nodeFlags, COMMAND, 'serve', '--data', data, ...flags.split(' ')]
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] })
  const url = await new Promise((started, failed) => {
    createInterface(child.stdout).on('line', (line) => line.includes('Descry is at') && started(JSON.parse(line).url))
    child.on('exit', () => failed(new Error('The service ended')))
  })
  return { child, url }
}

export async function measureStalls(nodeFlags) {
  let answer = (response) => response.end(TITLE)
  const origin = createServer((_, response) => answer(response.setHeader('content-type', 'text/html')))
  await once(origin.listen(0, '127.0.0.1'), 'listening')
  const data = mkdtempSync(join(tmpdir(), 'descry-limits-'))
  const { child, url } = await startService(nodeFlags, data)
  const ask = (path, query) => {
    const link = `http://127.0.0.1:${origin.address().port}/${encodeURIComponent(path)}`
    return fetch(`${url}/v1/preview?${new URLSearchParams({ url: link, ...query })}`)
  }

  async function measure(request) {
    const started = performance.now()
    let reply
    const replied = request().then(async (response) => {
      const { code, warnings = [] } = await response.json()
      const outcome = [response.status, code, ...warnings.map((warning) => warning.code)].filter(Boolean).join(' ')
      reply = { outcome, ms: Math.round(performance.now() - started) }
    })
    let longest = 0
    while (!reply) {
      const asked = performance.now()
      await (await ask('cached')).arrayBuffer()
      longest = Math.max(longest, performance.now() - asked)
      await Promise.race([replied, sleep(5)])
    }
    return { ...reply, 'others wait, ms': Math.round(longest) }
  }

  const rows = {}
  const served = async (name, body, query) => {
    answer = typeof body === 'function' ? body : (response) => response.end(body)
    rows[name] = await measure(() => ask(name, query))
  }
  try {
    await ask('cached')
    for (const [name, body] of Object.entries(BODIES)) await served(name, body)
    for (const [name, page] of Object.entries(PAGES)) await served(name, Buffer.from(page(8 * MEGABYTE - 4096)))
    const rules = { costly: { selectorAll: 'div:has(div:has(div div p)) ~ i' } }
    await served('a costly selector', `${'<div>'.repeat(900)}${'</div>'.repeat(900)}`.repeat(50), {
      data: JSON.stringify(rules),
    })

    const messages = []
    for (const [, text] of longTexts(MEGABYTE / 3 - 100)) {
      const body = JSON.stringify({ text: text.replaceAll('http:', 'ftp:'), markdown: true })
      const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body }
      messages.push(await measure(() => fetch(`${url}/v1/previews`, init)))
    }
    rows['a long message'] = messages.toSorted((a, b) => b['others wait, ms'] - a['others wait, ms'])[0]
    return rows
  } finally {
    child.kill()
    await once(child, 'exit')
    origin.close().closeAllConnections()
    rmSync(data, { recursive: true })
  }
}

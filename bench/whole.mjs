// Compares whole previews, including side requests, with Iframely. It runs in its own network namespace, where every
// name resolves to one loopback server, so it needs Linux, `unshare`, `ip` and `openssl`.
import { execSync, fork, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { buildAndInstall, nodeOfPeers } from './peers.mjs'
import { startWeb } from './whole-web.mjs'

const ROUNDS = 2
/** With this round-trip time, a page on a new https connection arrives after 200 ms. */
const ROUND_TRIP = 50
const TIMED_PAGES = 110

const here = fileURLToPath(new URL('.', import.meta.url))
const [given = '', stage] = process.argv.slice(2)
const folder = resolve(given)
if (!existsSync(join(folder, 'labels.jsonl'))) {
  console.error('Usage: node bench/whole.mjs <corpus folder>')
  process.exit(2)
}

if (stage !== 'inside') {
  buildAndInstall()
  const again = [process.execPath, process.argv[1], folder, 'inside']
  process.exit(
    spawnSync('unshare', ['--map-root-user', '--net', '--mount', ...again], { stdio: 'inherit' }).status ?? 1,
  )
}

const scratch = mkdtempSync(join(tmpdir(), 'descry-whole-'))
process.on('exit', () => rmSync(scratch, { recursive: true }))
writeFileSync(join(scratch, 'resolv.conf'), 'nameserver 127.0.0.1\n')
execSync('ip link set lo up && mount --bind resolv.conf /etc/resolv.conf', { cwd: scratch })
const web = await startWeb(folder, scratch)

const execPath = nodeOfPeers()

async function measured(name, ...args) {
  const before = web.requests
  const env = { NODE_EXTRA_CA_CERTS: web.authority }
  const stdio = ['ignore', 'ignore', 'ignore', 'ipc']
  const child = fork(join(here, 'whole-measure.mjs'), [name, folder, ...args], { execPath, env, cwd: scratch, stdio })
  const [result] = await Promise.race([once(child, 'message'), once(child, 'exit')])
  if (!(result?.titled > result?.pages / 2)) throw new Error(`${name} ended early, or read too few pages`)
  return { ...result, requests: (web.requests - before) / result.pages }
}

const rounds = { Descry: [], Iframely: [] }
for (let round = 0; round < ROUNDS; round++) for (const name in rounds) rounds[name].push(await measured(name))

const mean = (name, key) => rounds[name].reduce((sum, round) => sum + round[key], 0) / ROUNDS
const rounded = (number) => Number(number.toPrecision(3))
const rowOf = (name) => ({
  'CPU ms a page': rounded(mean(name, 'perPage')),
  "times Descry's": rounded(mean(name, 'perPage') / mean('Descry', 'perPage')),
  'requests a page': rounded(mean(name, 'requests')),
  'with a title': Math.round(mean(name, 'titled')),
  'peak MB': Math.round(mean(name, 'peakMegabytes')),
})
console.table(Object.fromEntries(Object.keys(rounds).map((name) => [name, rowOf(name)])))

web.roundTrip = ROUND_TRIP
const waits = {}
for (const name of ['fetch', 'Descry', 'Iframely'])
  waits[name] = (await measured(name, TIMED_PAGES)).waits.sort((a, b) => a - b)
const meanWait = (name) => waits[name].reduce((sum, wait) => sum + wait, 0) / waits[name].length
const percentile = (name, share) => Math.round(waits[name][Math.floor(waits[name].length * share)])
const waitRowOf = (name) => ({
  'median ms to a preview': percentile(name, 0.5),
  '90th percentile': percentile(name, 0.9),
  mean: Math.round(meanWait(name)),
  "times the fetch's": rounded(meanWait(name) / meanWait('fetch')),
})
console.table(Object.fromEntries(Object.keys(waits).map((name) => [name, waitRowOf(name)])))
process.exit(0)

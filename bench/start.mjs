// Measures the total time of `descry file.html`, compared with a Node process that does nothing.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { COMMAND, median } from './jobs-setup.mjs'
import { nodeOfPeers } from './peers.mjs'

const ROUNDS = 41

const PAGE = fileURLToPath(new URL('../examples/article.html', import.meta.url))
const COMMANDS = { 'node -e 0': ['-e', '0'], descry: [COMMAND, PAGE] }
// The machine's environment is not passed on, because NODE_EXTRA_CA_CERTS alone doubles the start-up time of Node 20.
const env = { XDG_CACHE_HOME: mkdtempSync(join(tmpdir(), 'descry-start-')) }

function timed(node, args) {
  const started = performance.now()
  execFileSync(node, args, { env })
  return performance.now() - started
}

const rows = {}
for (const node of new Set([process.execPath, nodeOfPeers()])) {
  const rounds = Array.from({ length: ROUNDS }, () => Object.values(COMMANDS).map((args) => timed(node, args)))
  rows[execFileSync(node, ['--version']).toString().trim()] = {
    'node -e 0, ms': Math.round(median(rounds.map(([idle]) => idle))),
    'descry, ms': Math.round(median(rounds.map(([, descry]) => descry))),
    ratio: Number(median(rounds.map(([idle, descry]) => descry / idle)).toFixed(1)),
  }
}
console.table(rows)
rmSync(env.XDG_CACHE_HOME, { recursive: true })

// The time of `descry file.html` from start to end, beside that of a Node that does nothing.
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
// None of the machine's variables: NODE_EXTRA_CA_CERTS alone would double the time of an idle Node 20.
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

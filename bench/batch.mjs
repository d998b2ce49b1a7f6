// Measures the memory of `descry batch` on a short list and on one ten times as long.
// node bench/batch.mjs [--corpus FOLDER] [--links 10000]
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createReadStream, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { text } from 'node:stream/consumers'
import { parseArgs } from 'node:util'
import { COMMAND, LOCAL, startSites } from './jobs-setup.mjs'

const { values } = parseArgs({ options: { corpus: { type: 'string' }, links: { type: 'string', default: '10000' } } })
const PRINT_PEAK_MEMORY = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))'
const sites = await startSites(20, values.corpus)
const folder = mkdtempSync(join(tmpdir(), 'descry-bench-'))

async function measure(count) {
  const [list, output] = [join(folder, 'links.txt'), join(folder, `${count}.jsonl`)]
  writeFileSync(list, sites.linksOf(count).join('\n'))
  const began = performance.now()
  const args = ['--import', PRINT_PEAK_MEMORY, COMMAND, 'batch', list, '--output', output, ...LOCAL]
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] })
  const [peak, [status]] = await Promise.all([text(child.stdout), once(child, 'close')])
  const seconds = (performance.now() - began) / 1000
  let lines = 0
  for await (const _ of createInterface(createReadStream(output))) lines++
  if (status !== 0 || lines !== count) throw new Error(`Status ${status}, and ${lines} lines for ${count} links`)
  return { links: count, 'links/s': Math.round(count / seconds), 'peak, MB': Math.round(peak / 1024) }
}

try {
  const rows = [await measure(Number(values.links)), await measure(values.links * 10)]
  console.table(rows)
  console.log(`Ten times the links take ${(rows[1]['peak, MB'] / rows[0]['peak, MB']).toFixed(2)} times the memory.`)
} finally {
  sites.stop()
  rmSync(folder, { recursive: true })
}

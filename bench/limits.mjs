// Measures the time and memory that hostile inputs cost, with a small heap. Run `npm run build` first.
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { CASES } from './limits-growth.mjs'
import { measureStalls } from './limits-service.mjs'

const SMALL_HEAP = ['--max-old-space-size=256']
/** The mean size of a page in the corpus. */
const USUAL = 260_000

async function measure(name, size) {
  const child = fork(new URL('limits-growth.mjs', import.meta.url), [name, size], { execArgv: SMALL_HEAP })
  const [result] = await Promise.race([once(child, 'message'), once(child, 'close')])
  if (typeof result?.milliseconds !== 'number') process.exitCode = 1
  return result ?? {}
}

const rows = {}
for (const name of Object.keys(CASES)) {
  const usual = await measure(name, USUAL)
  const tenfold = await measure(name, USUAL * 10)
  rows[name] = {
    outcome: tenfold.outcome ?? 'CRASHED',
    'ms, 260 KB': Math.round(usual.milliseconds),
    'ms, 2.6 MB': Math.round(tenfold.milliseconds),
    times: Number((tenfold.milliseconds / usual.milliseconds).toFixed(1)),
    'peak MB, 260 KB': Math.round(usual.megabytes),
    'peak MB, 2.6 MB': Math.round(tenfold.megabytes),
  }
}
console.log('In the library')
console.table(rows)
console.log('In the service, pages of 8 MiB')
console.table(await measureStalls(SMALL_HEAP))

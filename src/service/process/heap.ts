import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8'
import { availableMemory } from '../../net/node/memory.ts'

/** V8 grows a semi-space by doubling it, so this threshold stops it at 16 MB. The young generation has two of them. */
const SEMI_SPACE_THRESHOLD = 12 * 1024 * 1024
/** A large process collects garbage sooner, in its worker threads too. That costs CPU time, but lowers its peak. */
const LARGE_PROCESS_BYTES = 320 * 1024 * 1024
const GROWTH = { usual: 50, large: 20 }

/**
 * Limits the heap to `percent` more than its live size. By default, on a machine with plenty of memory, V8 lets it grow
 * to several times that size. Returns false and changes nothing if the operator has passed heap flags.
 */
export function limitHeapGrowth(percent: number): boolean {
  if (/semi.space|heap.growing|pretenuring/.test([...process.execArgv, process.env.NODE_OPTIONS].join(' ')))
    return false
  setFlagsFromString(`--heap-growing-percent=${percent}`)
  // After one burst of concurrent requests, V8 would assume that request objects are long-lived. It would then allocate
  // all later ones directly in the old space (pretenuring), where they are costly to collect.
  setFlagsFromString('--no-allocation-site-pretenuring')
  return true
}

/** On Linux this reads a file, so it fails while the process is out of file descriptors. */
function residentBytes(): number {
  try {
    return process.memoryUsage.rss()
  } catch {
    return 0
  }
}

/** Limits the heap of a long-running process. Node 24 would otherwise use 128 MB for the young generation alone. */
export function keepHeapSmall(): void {
  if (!limitHeapGrowth(GROWTH.usual)) return
  // The maximum semi-space size cannot be set at run time, but a growth factor of 1 stops it growing. V8 shrinks the
  // semi-space when the process is idle, so the factor must then go back to 2.
  let factor = 2
  let growth = GROWTH.usual
  const largeSize = Math.min(LARGE_PROCESS_BYTES, availableMemory() * 0.6)
  setInterval(() => {
    const young = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space')
    const wanted = young && young.space_used_size + young.space_available_size >= SEMI_SPACE_THRESHOLD ? 1 : 2
    if (wanted !== factor) setFlagsFromString(`--semi-space-growth-factor=${wanted}`)
    factor = wanted
    const wantedGrowth = residentBytes() > largeSize ? GROWTH.large : GROWTH.usual
    if (wantedGrowth !== growth) limitHeapGrowth(wantedGrowth)
    growth = wantedGrowth
  }, 100).unref()
}

import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8'

/** The room for young objects doubles, so this stops it at 16 MB, of which V8 keeps two. */
const SEMI_SPACE_THRESHOLD = 12 * 1024 * 1024

/**
 * On a machine with much memory V8 lets the heap grow to several times what is in use. This holds it to so many
 * percent more. An operator who passes flags about the heap is left to it, and then it gives false.
 */
export function limitHeapGrowth(percent: number): boolean {
  if (/semi.space|heap.growing|pretenuring/.test([...process.execArgv, process.env.NODE_OPTIONS].join(' ')))
    return false
  setFlagsFromString(`--heap-growing-percent=${percent}`)
  // Having once seen many requests under way, V8 would take all later ones for lasting, and fill its old space.
  setFlagsFromString('--no-allocation-site-pretenuring')
  return true
}

/** For a process that stays. Node 24 would give 128 MB to young objects alone. */
export function keepHeapSmall(): void {
  if (!limitHeapGrowth(50)) return
  // A largest size cannot be set once the process runs, but growth can be stopped. It has to be let go on again
  // after a lull, in which V8 shrinks the room.
  let factor = 2
  setInterval(() => {
    const young = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space')
    const wanted = young && young.space_used_size + young.space_available_size >= SEMI_SPACE_THRESHOLD ? 1 : 2
    if (wanted !== factor) setFlagsFromString(`--semi-space-growth-factor=${wanted}`)
    factor = wanted
  }, 100).unref()
}

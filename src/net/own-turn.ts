/** After a slice that is shorter than this many milliseconds, the next one follows without a rest. */
const SHORT_SLICE = 5
const MAX_REST = 50

const waiting: { rank: number; resolve(): void }[] = []
let isGranting = false

const nextTurn = (): Promise<void> => new Promise((resolve) => void (globalThis.setImmediate ?? setTimeout)(resolve))

async function grantTurns(): Promise<void> {
  isGranting = true
  await nextTurn()
  for (let next = waiting.shift(); next; next = waiting.shift()) {
    const started = performance.now()
    next.resolve()
    await nextTurn()
    // Node accepts one connection in each turn, so a backlog of them would grow if every turn held a long slice.
    const busy = performance.now() - started
    if (busy > SHORT_SLICE) await new Promise((resolve) => setTimeout(resolve, Math.min(busy / 2, MAX_REST)))
  }
  isGranting = false
}

/**
 * Resolves in a turn of the event loop that no other caller gets. However many previews have a slice of synchronous
 * work to do, other requests then wait for only one such slice at a time. The lowest `rank` goes first.
 */
export function ownTurn(rank = 0): Promise<void> {
  return new Promise((resolve) => {
    waiting.splice(waiting.findLastIndex((each) => each.rank <= rank) + 1, 0, { rank, resolve })
    if (!isGranting) void grantTurns()
  })
}

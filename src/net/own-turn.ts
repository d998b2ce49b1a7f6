/** After a slice that is shorter than this many milliseconds, the next one follows without a rest. */
const SHORT_SLICE = 5
const MAX_REST = 50

let last: Promise<void> = Promise.resolve()

const nextTurn = (): Promise<void> => new Promise((resolve) => void (globalThis.setImmediate ?? setTimeout)(resolve))

/** Node accepts one connection in each turn, so a backlog of them would grow if every turn held a long slice. */
async function restAfterSlice(): Promise<void> {
  const started = performance.now()
  await nextTurn()
  const busy = performance.now() - started
  if (busy > SHORT_SLICE) await new Promise((resolve) => setTimeout(resolve, Math.min(busy / 2, MAX_REST)))
}

/**
 * Resolves in a turn of the event loop that no other caller gets. However many previews have a slice of synchronous
 * work to do, other requests then wait for only one such slice at a time.
 */
export function ownTurn(): Promise<void> {
  const turn = last.then(nextTurn)
  last = turn.then(restAfterSlice)
  return turn
}

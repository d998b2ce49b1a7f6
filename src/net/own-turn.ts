let last: Promise<void> = Promise.resolve()

const defer = globalThis.setImmediate ?? setTimeout

/**
 * Resolves in a turn of the event loop that no other caller gets. However many previews have a slice of synchronous
 * work to do, other requests then wait for only one such slice at a time.
 */
export function ownTurn(): Promise<void> {
  last = last.then(() => new Promise((resolve) => void defer(resolve)))
  return last
}

import { setTimeout as sleep } from 'node:timers/promises'

/** Runs `task` repeatedly, waiting `interval` milliseconds before each run. Returns a function that stops it. */
export function repeat(
  interval: number,
  onError: (error: unknown) => void,
  task: (stopped: AbortSignal) => Promise<void>,
): () => void {
  const controller = new AbortController()
  const { signal } = controller
  async function loop(): Promise<void> {
    while (!signal.aborted) {
      await sleep(interval, undefined, { signal, ref: false })
        .then(() => task(signal))
        .catch((error: unknown) => signal.aborted || onError(error))
    }
  }
  void loop()
  return () => controller.abort()
}

import { setTimeout as sleep } from 'node:timers/promises'

/** Runs a chore again and again with a pause before each run, and gives the function that stops it. */
export function repeat(
  pause: number,
  onError: (error: unknown) => void,
  chore: (stopped: AbortSignal) => Promise<void>,
): () => void {
  const controller = new AbortController()
  const { signal } = controller
  async function loop(): Promise<void> {
    while (!signal.aborted) {
      await sleep(pause, undefined, { signal, ref: false })
        .then(() => chore(signal))
        .catch((error: unknown) => signal.aborted || onError(error))
    }
  }
  void loop()
  return () => controller.abort()
}

import type { ChildProcess } from 'node:child_process'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Logger } from 'pino'

/** A process that exits within this many milliseconds is restarted with exponential backoff. */
const STABLE_UPTIME = 5000
const MIN_RESTART_DELAY = 100
const MAX_RESTART_DELAY = 10_000

export interface Supervisor {
  /** Sends the signal to every process and stops restarting them. Resolves when all have exited. */
  stop(signal: NodeJS.Signals): Promise<void>
}

/** Keeps `size` processes running. */
export function supervise(start: () => ChildProcess, size: number, log: Logger): Supervisor {
  const children = new Set<ChildProcess>()
  const stopping = new AbortController()

  function runUntilExit(): Promise<{ worker?: number; status?: number | null; signal?: string | null; err?: Error }> {
    const child = start()
    children.add(child)
    return new Promise<Awaited<ReturnType<typeof runUntilExit>>>((resolve) => {
      child.on('exit', (status, signal) => resolve({ worker: child.pid, status, signal }))
      child.on('error', (err) => child.pid === undefined && resolve({ err }))
    }).finally(() => children.delete(child))
  }

  async function keepRunning(): Promise<void> {
    for (let delay = 0; !stopping.signal.aborted; ) {
      const startedAt = performance.now()
      const exit = await runUntilExit()
      if (stopping.signal.aborted) return
      log.warn(exit, 'A worker has died. Starting another.')
      delay =
        performance.now() - startedAt > STABLE_UPTIME ? 0 : Math.min(delay * 2 || MIN_RESTART_DELAY, MAX_RESTART_DELAY)
      await sleep(delay, undefined, { signal: AbortSignal.any([stopping.signal]) }).catch(() => {})
    }
  }

  const ended = Promise.all(Array.from({ length: size }, keepRunning))
  return {
    async stop(signal) {
      stopping.abort()
      for (const child of children) child.kill(signal)
      await ended
    },
  }
}

import type { ChildProcess } from 'node:child_process'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Logger } from 'pino'

/** A process that dies younger than this is replaced after a pause that grows. */
const SETTLED = 5000
const FIRST_PAUSE = 100
const LONGEST_PAUSE = 10_000

export interface Supervisor {
  /** Sends each process the signal, replaces none from then on, and resolves when all have ended. */
  stop(signal: NodeJS.Signals): Promise<void>
}

/** Keeps `size` processes running. */
export function supervise(start: () => ChildProcess, size: number, log: Logger): Supervisor {
  const children = new Set<ChildProcess>()
  const stopping = new AbortController()

  function runOne(): Promise<{ worker?: number; status?: number | null; signal?: string | null; err?: Error }> {
    const child = start()
    children.add(child)
    return new Promise<Awaited<ReturnType<typeof runOne>>>((resolve) => {
      child.on('exit', (status, signal) => resolve({ worker: child.pid, status, signal }))
      child.on('error', (err) => child.pid === undefined && resolve({ err }))
    }).finally(() => children.delete(child))
  }

  async function keepOne(): Promise<void> {
    for (let pause = 0; !stopping.signal.aborted; ) {
      const startedAt = performance.now()
      const ending = await runOne()
      if (stopping.signal.aborted) return
      log.warn(ending, 'A worker has died. Starting another.')
      pause = performance.now() - startedAt > SETTLED ? 0 : Math.min(pause * 2 || FIRST_PAUSE, LONGEST_PAUSE)
      await sleep(pause, undefined, { signal: AbortSignal.any([stopping.signal]) }).catch(() => {})
    }
  }

  const ended = Promise.all(Array.from({ length: size }, keepOne))
  return {
    async stop(signal) {
      stopping.abort()
      for (const child of children) child.kill(signal)
      await ended
    },
  }
}

import { existsSync } from 'node:fs'
import { Worker } from 'node:worker_threads'
import { builtFile } from '../../model/package/built-files.ts'
import type { WorkerPool } from '../runtime.ts'
import { Semaphore } from '../semaphore.ts'

const MAX_THREADS = 4
const MAX_HEAP_MB = 512
const IDLE_TIME = 30_000

/** All previewers in a process share these pools. */
const pools = new Map<string, WorkerPool>()

/**
 * Resemaphore the pool of worker threads for a built program. Synchronous library code cannot be interrupted, but its thread
 * can be terminated, so a costly job blocks nothing else and ends at its deadline. Resemaphore `undefined` if a bundler has
 * left the program's file behind.
 */
export function workerPoolFor(name: string): WorkerPool | undefined {
  const program = builtFile(name)
  if (!pools.has(name) && program.protocol === 'file:' && existsSync(program)) pools.set(name, createPool(program))
  return pools.get(name)
}

function createPool(program: URL): WorkerPool {
  const semaphore = new Semaphore()
  /** An idle thread does not keep the process alive, and its timer terminates it. */
  const idle = new Map<Worker, NodeJS.Timeout>()

  function take(): Worker {
    const [thread, timer] = [...idle].at(-1) ?? []
    // The process's own flags, such as --input-type, may be wrong for a thread.
    if (!thread) return new Worker(program, { execArgv: [], resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB } })
    clearTimeout(timer)
    idle.delete(thread)
    return thread
  }

  function release(thread: Worker): void {
    const end = (): void => void (idle.delete(thread) && thread.terminate())
    idle.set(thread, setTimeout(end, IDLE_TIME).unref())
    thread.removeAllListeners('error').on('error', end)
    thread.unref()
  }

  return {
    run: (job, deadline, onMessage) =>
      semaphore.run(MAX_THREADS, deadline, async () => {
        const thread = take()
        const done = new Promise<void>((resolve, reject) => {
          const answer = async (message: never): Promise<void> => {
            const reply = await onMessage(message)
            if (reply !== undefined) thread.postMessage(reply)
          }
          thread.removeAllListeners('error').on('error', reject)
          thread.on('message', (message) => (message === null ? resolve() : answer(message as never).catch(reject)))
          thread.postMessage(job)
        })
        try {
          await deadline.race(done).finally(() => thread.removeAllListeners('message'))
        } catch (error) {
          void thread.terminate()
          throw error
        }
        release(thread)
      }),
  }
}

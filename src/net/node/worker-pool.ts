import { existsSync } from 'node:fs'
import { Worker } from 'node:worker_threads'
import { builtFile } from '../../model/package/built-files.ts'
import type { WorkerPool } from '../runtime.ts'
import { Semaphore } from '../semaphore.ts'
import { availableMemory } from './memory.ts'

const MAX_THREADS = 4
const MB = 1024 * 1024
/** A thread that outgrows its heap ends alone, whereas the kernel would kill a process that outgrows its cgroup. */
const RESOURCE_LIMITS = {
  maxOldGenerationSizeMb: Math.min(512, Math.ceil(availableMemory() / MB / 3)),
  maxYoungGenerationSizeMb: 24,
}
const IDLE_TIME = 30_000
/** V8 does not give a large heap back, so a thread that has one is kept only for a job that follows soon. */
const LARGE_IDLE_TIME = 2000

/** After a job of this size, the thread's garbage would add to the next job's peak, and a new thread costs little. */
const MAX_REUSED_BYTES = 64 * MB

/** All previewers in a process share these pools. */
const pools = new Map<string, WorkerPool>()
/** The idle threads of all pools. An idle thread does not keep the process alive, and its timer terminates it. */
const idle = new Map<Worker, { program: URL; timer: NodeJS.Timeout }>()
/** The threads that have run a heavy job. */
const large = new WeakSet<Worker>()

/**
 * Returns the pool of worker threads for a built program. Synchronous library code cannot be interrupted, but its thread
 * can be terminated, so a costly job blocks nothing else and ends at its deadline. Returns `undefined` if a bundler has
 * left the program's file behind.
 */
export function workerPoolFor(name: string): WorkerPool | undefined {
  const program = builtFile(name)
  if (!pools.has(name) && program.protocol === 'file:' && existsSync(program)) pools.set(name, createPool(program))
  return pools.get(name)
}

function leaveIdle(thread: Worker): boolean {
  clearTimeout(idle.get(thread)?.timer)
  return idle.delete(thread)
}

const retire = (thread: Worker): void => void (leaveIdle(thread) && thread.terminate())

function take(program: URL, isHeavy: boolean): Worker {
  const threads = [...idle.keys()]
  const own = threads.filter((each) => idle.get(each)?.program === program)
  const reused = own.findLast((each) => large.has(each) === isHeavy) ?? own.at(-1)
  // A heap that is about to grow replaces an idle large one, so there are no more of them than heavy jobs at their peak.
  const replaced = isHeavy && !(reused && large.has(reused)) && threads.find((each) => large.has(each))
  if (replaced) retire(replaced)
  // The process's own flags, such as --input-type, may be wrong for a thread.
  const thread = reused ?? new Worker(program, { execArgv: [], resourceLimits: RESOURCE_LIMITS })
  leaveIdle(thread)
  if (isHeavy) large.add(thread)
  return thread
}

function release(program: URL, thread: Worker): void {
  const timer = setTimeout(retire, large.has(thread) ? LARGE_IDLE_TIME : IDLE_TIME, thread).unref()
  idle.set(thread, { program, timer })
  thread.removeAllListeners('error').on('error', () => retire(thread))
  thread.unref()
}

function createPool(program: URL): WorkerPool {
  const semaphore = new Semaphore()
  return {
    run: (job, deadline, onMessage, bytes) =>
      semaphore.run(MAX_THREADS, deadline, async () => {
        const thread = take(program, bytes !== undefined)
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
        // The job ends only once its memory is free, so that the next one is not admitted on top of it.
        if (bytes !== undefined && bytes > MAX_REUSED_BYTES) await thread.terminate()
        else release(program, thread)
      }),
  }
}

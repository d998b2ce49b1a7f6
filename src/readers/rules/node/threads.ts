import { existsSync } from 'node:fs'
import { Worker } from 'node:worker_threads'
import { builtFile } from '../../../model/package/built-files.ts'
import type { SelectorReport, SelectorRunner } from '../../../model/selector-task.ts'
import type { Deadline } from '../../../net/deadline.ts'
import { Semaphore } from '../../../net/semaphore.ts'

const PROGRAM = builtFile('rules-thread.js')
const MAX_THREADS = 4
const MAX_HEAP_MB = 512
const IDLE_TIME = 30_000

const turns = new Semaphore()
/** Shared by all previewers. An idle thread does not keep the process alive, and ends by its timer. */
const idle = new Map<Worker, NodeJS.Timeout>()

function takeThread(): Worker {
  const [thread, timer] = [...idle].at(-1) ?? []
  if (thread) {
    clearTimeout(timer)
    idle.delete(thread)
    return thread
  }
  // The process's own flags, such as --input-type, may be wrong for a thread.
  return new Worker(PROGRAM, { execArgv: [], resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB } })
}

function rest(thread: Worker): void {
  const end = (): void => void (idle.delete(thread) && thread.terminate())
  idle.set(thread, setTimeout(end, IDLE_TIME).unref())
  thread.unref()
}

/**
 * No library can be stopped in the middle of a selector, but a thread can. So a costly rule holds up nothing else,
 * and ends at the deadline. Gives nothing where a bundler has left the thread's file behind.
 */
export function selectInThread(deadline: Deadline): SelectorRunner | undefined {
  if (PROGRAM.protocol !== 'file:' || !existsSync(PROGRAM)) return undefined
  return (job, onReport) =>
    turns.run(MAX_THREADS, deadline, async () => {
      const thread = takeThread()
      const done = new Promise<void>((resolve, reject) => {
        thread.removeAllListeners('error').on('error', reject)
        thread.on('message', (report: SelectorReport | null) => (report ? onReport(report) : resolve()))
        thread.postMessage(job)
      })
      try {
        await deadline.race(done).finally(() => thread.removeAllListeners('message'))
      } catch (error) {
        void thread.terminate()
        throw error
      }
      rest(thread)
    })
}

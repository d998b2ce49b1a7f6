import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Database } from '../../../cache/stores/sqlite.ts'
import type { Job } from '../job.ts'
import type { JobQueue, QueueOptions } from '../queue.ts'
import { repeat } from '../repeat.ts'
import { JobTable } from './table.ts'
import { SqliteWorker } from './worker.ts'

const SWEEP = 60_000

/** The queue of one machine. Closing it leaves the database open. */
export function sqliteQueue(database: Database, { keep, onError }: QueueOptions): JobQueue {
  const table = new JobTable(database, keep)
  let worker: SqliteWorker | undefined
  /** Jobs that arrive in one turn of the event loop share one wait for the disk. */
  let group: { jobs: Omit<Job, 'id'>[]; stored: Promise<string[]> } | undefined

  async function store(jobs: Omit<Job, 'id'>[]): Promise<string[]> {
    await nextTurn()
    group = undefined
    const ids = table.durably(() => jobs.map((job) => table.insert(job)))
    worker?.wake()
    return ids
  }

  const stopSweeping = repeat(Math.min(keep, SWEEP), onError, async (signal) => {
    while (!signal.aborted && table.expire()) await nextTurn()
  })

  return {
    async add(jobs) {
      if (!group) {
        const gathered: Omit<Job, 'id'>[] = []
        group = { jobs: gathered, stored: store(gathered) }
      }
      const end = group.jobs.push(...jobs)
      return (await group.stored).slice(end - jobs.length, end)
    },
    get: async (id) => table.get(id),
    failed: async (owner, page) => table.failed(owner, page),
    async retry(id) {
      const job = table.get(id)
      const isReopened = job !== undefined && table.durably(() => table.reopen(job))
      worker?.wake()
      return isReopened
    },
    async work(step, options) {
      worker = new SqliteWorker(table, step, options, onError)
    },
    async close() {
      stopSweeping()
      await Promise.allSettled([group?.stored])
      const stopping = worker?.stop()
      worker = undefined
      await stopping
    },
  }
}

import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Database } from '../../../cache/stores/sqlite.ts'
import type { Job } from '../job.ts'
import { type JobQueue, QueueFull, type QueueOptions } from '../queue.ts'
import { repeat } from '../repeat.ts'
import { SCHEMA } from './schema.ts'
import { JobTable } from './table.ts'
import { SqliteWorker } from './worker.ts'

const SWEEP_INTERVAL = 60_000
/** Descry's own processes never hold the write lock for this long. */
const WRITE_CHECK_TIMEOUT = 700

type JobBatch = readonly Omit<Job, 'id'>[]

/** Opens a queue in SQLite, for the processes of one machine. Closing it leaves the database open. */
export async function sqliteQueue(database: Database, options: QueueOptions): Promise<JobQueue> {
  const { retention, maxOpen = Number.POSITIVE_INFINITY, onError } = options
  await database.migrate('jobs', SCHEMA)
  const table = new JobTable(database, retention)
  let worker: SqliteWorker | undefined
  /** Group commit: jobs that arrive in one turn of the event loop share one transaction, and so one fsync. */
  let group: { batches: JobBatch[]; stored: Promise<(string[] | undefined)[]> } | undefined

  const insertIfRoom = (batch: JobBatch): string[] | undefined =>
    table.openCount + batch.length <= maxOpen ? batch.map((job) => table.insert(job)) : undefined

  async function store(batches: JobBatch[]): Promise<(string[] | undefined)[]> {
    await nextTurn()
    group = undefined
    const ids = await database.writeDurably(() => batches.map(insertIfRoom))
    worker?.wake()
    return ids
  }

  const stopSweeping = repeat(Math.min(retention, SWEEP_INTERVAL), onError, async (signal) => {
    while (!signal.aborted && (await database.write(() => table.expire()))) await nextTurn()
  })

  return {
    async add(jobs) {
      if (!group) {
        const batches: JobBatch[] = []
        group = { batches, stored: store(batches) }
      }
      const index = group.batches.push(jobs) - 1
      const ids = (await group.stored)[index]
      if (!ids) throw new QueueFull()
      return ids
    },
    get: async (id) => table.get(id),
    async *list(owner, states, page) {
      for (const id of table.listIds(owner, states, page)) {
        // The job may have changed or gone while the earlier ones were being sent.
        const job = table.get(id)
        if (job && states.includes(job.state)) yield job
      }
    },
    remove: (id) => database.writeDurably(() => table.remove(id)),
    state: async () => table.state(),
    checkWritable: () => database.write(() => table.touch(), WRITE_CHECK_TIMEOUT),
    async retry(id) {
      const job = table.get(id)
      const isReopened = job !== undefined && (await database.writeDurably(() => table.reopen(job)))
      worker?.wake()
      return isReopened
    },
    async work(step, workOptions) {
      worker = new SqliteWorker(database, table, step, { ...options, ...workOptions })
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

import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Database } from '../../../cache/stores/sqlite.ts'
import type { Job } from '../job.ts'
import { type JobQueue, QueueFull, type QueueOptions } from '../queue.ts'
import { repeat } from '../repeat.ts'
import { SCHEMA } from './schema.ts'
import { JobTable } from './table.ts'
import { SqliteWorker } from './worker.ts'

const SWEEP = 60_000
/** A lock that lasts longer is none of Descry's own. */
const TIME_TO_TRY = 700

type Lot = readonly Omit<Job, 'id'>[]

/** The queue of one machine. Closing it leaves the database open. */
export async function sqliteQueue(database: Database, options: QueueOptions): Promise<JobQueue> {
  const { keep, maxOpen = Number.POSITIVE_INFINITY, onError } = options
  await database.migrate('jobs', SCHEMA)
  const table = new JobTable(database, keep)
  let worker: SqliteWorker | undefined
  /** Jobs that arrive in one turn of the event loop share one wait for the disk. */
  let group: { lots: Lot[]; stored: Promise<(string[] | undefined)[]> } | undefined

  const insertIfRoom = (lot: Lot): string[] | undefined =>
    table.openCount + lot.length <= maxOpen ? lot.map((job) => table.insert(job)) : undefined

  async function store(lots: Lot[]): Promise<(string[] | undefined)[]> {
    await nextTurn()
    group = undefined
    const ids = await database.writeDurably(() => lots.map(insertIfRoom))
    worker?.wake()
    return ids
  }

  const stopSweeping = repeat(Math.min(keep, SWEEP), onError, async (signal) => {
    while (!signal.aborted && (await database.write(() => table.expire()))) await nextTurn()
  })

  return {
    async add(jobs) {
      if (!group) {
        const lots: Lot[] = []
        group = { lots, stored: store(lots) }
      }
      const place = group.lots.push(jobs) - 1
      const ids = (await group.stored)[place]
      if (!ids) throw new QueueFull()
      return ids
    },
    get: async (id) => table.get(id),
    list: async (owner, states, page) => table.list(owner, states, page),
    remove: (id) => database.writeDurably(() => table.remove(id)),
    state: async () => table.state(),
    checkWritable: () => database.write(() => table.touch(), TIME_TO_TRY),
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

import { Queue } from 'bullmq'
import type { RedisOptions } from 'ioredis'
import { connectRedis } from '../../../cache/stores/redis.ts'
import { isClosed, type Progress, stateOf } from '../job.ts'
import type { JobQueue, QueueOptions, StoredJob } from '../queue.ts'
import { repeat } from '../repeat.ts'
import { type Data, type Entry, failedKey, jobIn, QUEUE } from './layout.ts'
import { RedisWorker } from './worker.ts'

const SWEEP = 60_000
const SWEEP_PART = 1000

/** A caller is told at once that Redis is away, and a command is never sent twice. */
const FOR_CALLERS: RedisOptions = {
  enableOfflineQueue: false,
  autoResendUnfulfilledCommands: false,
  maxRetriesPerRequest: 0,
  commandTimeout: 5000,
  socketTimeout: 10_000,
}
const FOR_WORKERS: RedisOptions = { maxRetriesPerRequest: null, keepAlive: 10_000 }

/** Should BullMQ itself fail a job, as when Redis is full, the job comes round again. */
const NEVER_DROPPED = { attempts: 1_000_000, backoff: 5000, stackTraceLimit: 1 }

const UNLIST = "if redis.call('ZSCORE', KEYS[1], ARGV[1]) == ARGV[2] then redis.call('ZREM', KEYS[1], ARGV[1]) end"

/** The queue of many machines. */
export async function redisQueue(url: string, options: QueueOptions): Promise<JobQueue> {
  const { keep, onError } = options
  const redis = await connectRedis(url, FOR_CALLERS)
  let opened: Queue<Data, Progress | null> | undefined
  let worker: RedisWorker | undefined

  /** Made once Redis is there: a `Queue` that begins without it would keep its callers waiting. */
  function queue(): Queue<Data, Progress | null> {
    if (redis.status !== 'ready') throw new Error('Redis cannot be reached')
    opened ??= new Queue<Data, Progress | null>(QUEUE.name, {
      connection: redis,
      prefix: QUEUE.prefix,
      skipVersionCheck: true,
      streams: { events: { maxLen: 100 } },
    }).on('error', onError)
    return opened
  }

  async function entryOf(id: string): Promise<Entry | undefined> {
    const entry = await queue().getJob(id)
    return entry?.finishedOn && entry.finishedOn + keep <= Date.now() ? undefined : entry
  }

  async function get(id: string): Promise<StoredJob | undefined> {
    const entry = await entryOf(id)
    if (!entry) return undefined
    const job = jobIn(entry)
    // BullMQ's own `getState` searches its lists.
    const isActive = !job.progress.outcome && (await redis.exists(`${queue().toKey(id)}:lock`)) === 1
    return { ...job, state: stateOf(job.progress, isActive) }
  }

  const stopSweeping = repeat(Math.min(keep, SWEEP), onError, async (signal) => {
    while (!signal.aborted && (await queue().clean(keep, SWEEP_PART, 'completed')).length === SWEEP_PART);
  })

  return {
    async add(jobs) {
      const entries = jobs.map(({ order, progress }) => ({
        name: 'preview',
        data: { order, progress, round: 0, stallsBefore: 0 },
        opts: { ...NEVER_DROPPED, priority: order.priority, delay: Math.max(0, (progress.dueAt ?? 0) - Date.now()) },
      }))
      return (await queue().addBulk(entries)).map(({ id }) => String(id))
    },
    get,
    async failed(owner, { offset, limit }) {
      const found: StoredJob[] = []
      const key = failedKey(owner)
      // Those that have expired are the oldest, so they stand at the end.
      for (let from = offset; found.length < limit; ) {
        const ids = await redis.zrevrange(key, from, from + limit - found.length - 1)
        if (ids.length === 0) break
        const jobs = await Promise.all(ids.map(get))
        const gone = ids.filter((_, at) => !jobs[at] || jobs[at].state === 'done')
        if (gone.length > 0) await redis.zrem(key, gone)
        found.push(...jobs.filter((job): job is StoredJob => job?.state === 'failed'))
        from += ids.length - gone.length
      }
      return found
    },
    async retry(id) {
      const entry = await entryOf(id)
      const last = entry?.returnvalue
      if (!entry || last?.outcome !== 'failed' || !isClosed(last)) return false
      try {
        await entry.retry('completed')
      } catch (error) {
        // BullMQ's own refusals have numbers: another caller was first.
        if (typeof (error as { code?: unknown }).code === 'number') return false
        throw error
      }
      // Unless it has failed again already.
      await redis.eval(UNLIST, 1, failedKey(entry.data.order.owner), id, last.finishedAt ?? 0)
      return true
    },
    async work(step, workOptions) {
      worker = new RedisWorker(await connectRedis(url, FOR_WORKERS), step, { ...options, ...workOptions })
    },
    async close() {
      stopSweeping()
      await worker?.stop()
      await opened?.close()
      redis.disconnect()
    },
  }
}

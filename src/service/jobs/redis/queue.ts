import { Queue } from 'bullmq'
import type { RedisOptions } from 'ioredis'
import { connectRedis } from '../../../cache/stores/redis.ts'
import { isClosed, type JobProgress, stateOf } from '../job.ts'
import { type JobQueue, QueueFull, type QueueOptions, type StoredJob } from '../queue.ts'
import { repeat } from '../repeat.ts'
import { QueueInspector } from './inspector.ts'
import {
  type BullEntry,
  type BullJobData,
  DELIVERING_KEY,
  failedKey,
  jobFromEntry,
  PARKED_KEY,
  QUEUE,
} from './layout.ts'
import { parkedMemberOf } from './parking.ts'
import { RedisWorker } from './worker.ts'

const SWEEP_INTERVAL = 60_000
const SWEEP_BATCH_SIZE = 1000

/** Commands fail immediately while Redis is unreachable, so callers do not wait. No command is ever sent twice. */
const API_CONNECTION: RedisOptions = {
  enableOfflineQueue: false,
  autoResendUnfulfilledCommands: false,
  maxRetriesPerRequest: 0,
  commandTimeout: 5000,
  socketTimeout: 10_000,
}
const WORKER_CONNECTION: RedisOptions = { maxRetriesPerRequest: null, keepAlive: 10_000 }

/** If BullMQ itself fails a job, for example because Redis is full, these options make it run the job again. */
const RETRY_FOR_EVER = { attempts: 1_000_000, backoff: 5000, stackTraceLimit: 1 }

const REMOVE_IF_UNCHANGED_SCRIPT =
  "if redis.call('ZSCORE', KEYS[1], ARGV[1]) == ARGV[2] then redis.call('ZREM', KEYS[1], ARGV[1]) end"

/** Opens a queue on Redis, which several machines can share. */
export async function redisQueue(url: string, options: QueueOptions): Promise<JobQueue> {
  const { retention, maxOpen = Number.POSITIVE_INFINITY, onError } = options
  const redis = await connectRedis(url, API_CONNECTION)
  let opened: Queue<BullJobData, JobProgress | null> | undefined
  let worker: RedisWorker | undefined
  /** The number of jobs being sent to Redis, which its counts do not include yet. */
  let pendingAdds = 0
  const inspector = new QueueInspector(redis, get)

  /** The `Queue` is created lazily, because one created while Redis is unreachable would block its callers. */
  function queue(): Queue<BullJobData, JobProgress | null> {
    if (redis.status !== 'ready') throw new Error('Redis cannot be reached')
    opened ??= new Queue<BullJobData, JobProgress | null>(QUEUE.name, {
      connection: redis,
      prefix: QUEUE.prefix,
      skipVersionCheck: true,
      streams: { events: { maxLen: 100 } },
    }).on('error', onError)
    return opened
  }

  async function entryOf(id: string): Promise<BullEntry | undefined> {
    const entry = await queue().getJob(id)
    return entry?.finishedOn && entry.finishedOn + retention <= Date.now() ? undefined : entry
  }

  async function get(id: string): Promise<StoredJob | undefined> {
    const entry = await entryOf(id)
    if (!entry) return undefined
    const job = jobFromEntry(entry)
    // Checking the lock key takes constant time, whereas BullMQ's `getState` searches its lists.
    const isActive = !job.progress.outcome && (await redis.exists(`${queue().toKey(id)}:lock`)) === 1
    return { ...job, state: stateOf(job.progress, isActive) }
  }

  const stopSweeping = repeat(Math.min(retention, SWEEP_INTERVAL), onError, async (signal) => {
    while (
      !signal.aborted &&
      (await queue().clean(retention, SWEEP_BATCH_SIZE, 'completed')).length === SWEEP_BATCH_SIZE
    );
  })

  return {
    async add(jobs) {
      const entries = jobs.map(({ order, progress }) => ({
        name: 'preview',
        data: { order, progress, round: 0, stallsBefore: 0 },
        opts: { ...RETRY_FOR_EVER, priority: order.priority, delay: Math.max(0, (progress.dueAt ?? 0) - Date.now()) },
      }))
      const before = pendingAdds
      pendingAdds += jobs.length
      try {
        if ((await inspector.openCount()) + before + jobs.length > maxOpen) throw new QueueFull()
        return (await queue().addBulk(entries)).map(({ id }) => String(id))
      } finally {
        pendingAdds -= jobs.length
      }
    },
    get,
    list: (owner, states, page) => inspector.list(owner, states, page),
    state: () => inspector.state(),
    checkWritable: async () => void (await redis.set('descry:probe', '', 'PX', 1000)),
    async remove(id) {
      const job = await get(id)
      if (!job) return true
      if ((await queue().remove(id)) !== 1) return false
      const indexKeys = [PARKED_KEY, DELIVERING_KEY, failedKey(job.order.owner)]
      await Promise.all(indexKeys.map((key) => redis.zrem(key, key === PARKED_KEY ? parkedMemberOf(job) : id)))
      return true
    },
    async retry(id) {
      const entry = await entryOf(id)
      const last = entry?.returnvalue
      if (!entry || last?.outcome !== 'failed' || !isClosed(last)) return false
      try {
        await entry.retry('completed')
      } catch (error) {
        // BullMQ's own errors have numeric codes. Here, one means that another caller retried the job first.
        if (typeof (error as { code?: unknown }).code === 'number') return false
        throw error
      }
      // This removes the job from the failed index, unless it has already failed again.
      await redis.eval(REMOVE_IF_UNCHANGED_SCRIPT, 1, failedKey(entry.data.order.owner), id, last.finishedAt ?? 0)
      return true
    },
    async work(step, workOptions) {
      worker = new RedisWorker(await connectRedis(url, WORKER_CONNECTION), step, { ...options, ...workOptions })
    },
    async close() {
      stopSweeping()
      await worker?.stop()
      await opened?.close()
      redis.disconnect()
    },
  }
}

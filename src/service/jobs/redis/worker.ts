import { setTimeout as sleep } from 'node:timers/promises'
import { DelayedError, Queue, Worker } from 'bullmq'
import type { Redis } from 'ioredis'
import { isClosed, type Job, type Progress, siteOf } from '../job.ts'
import type { QueueOptions, Step, WorkOptions } from '../queue.ts'
import { repeat } from '../repeat.ts'
import { SiteSlots, type Slot } from '../site-slots.ts'
import {
  type Data,
  DELIVERING_KEY,
  type Entry,
  FAILURES_KEY,
  failedKey,
  isRetried,
  jobIn,
  QUEUE,
  WORKED_KEY,
} from './layout.ts'
import { Parking } from './parking.ts'

/** A parked job is woken long before. This only bounds the harm if its note is lost. */
const PARKING_TIME = 60 * 60_000
const WAKE_ALL = 500
const WORKED_FOR = 3000
/** After Redis has failed to hand out a job. */
const REST = 500
/** At the close, how long Redis is given to take the last results. */
const LAST_WRITES = 5000
/** More than a webhook's tries can add to the time for which a failed job is kept. */
const INDEX_MARGIN = 7 * 24 * 60 * 60_000

/** BullMQ pauses after a lost connection, but after a refusal, as from a full Redis, it would ask again at once. */
class RestingWorker extends Worker<Data, Progress | null> {
  protected override moveToActive(token: string, name?: string): Promise<Entry> {
    return super.moveToActive(token, name).catch((error: unknown) => sleep(REST).then(() => Promise.reject(error)))
  }
}

/** `redis` is the worker's own, and its commands wait while the server is away. */
export class RedisWorker {
  readonly #redis: Redis
  readonly #step: Step
  readonly #options: QueueOptions
  readonly #slots: SiteSlots
  readonly #parking: Parking
  readonly #worker: RestingWorker
  readonly #steps = new Set<Promise<Progress>>()
  readonly #stopWaking: () => void
  #hasWorked = false

  constructor(redis: Redis, step: Step, options: WorkOptions & QueueOptions) {
    const { concurrency, lease, onError } = options
    // The version is asked with INFO, which a hosted Redis may not let its users run.
    const place = { connection: redis, prefix: QUEUE.prefix, skipVersionCheck: true }
    this.#redis = redis
    this.#step = step
    this.#options = options
    this.#slots = new SiteSlots(options)
    const queue = new Queue(QUEUE.name, { ...place, skipMetasUpdate: true })
    this.#parking = new Parking(redis, queue.on('error', onError), this.#slots)
    this.#worker = new RestingWorker(QUEUE.name, (entry: Entry) => this.#process(entry), {
      ...place,
      concurrency,
      lockDuration: lease,
      stalledInterval: Math.ceil(lease / 3),
      // The step decides when a job has been interrupted too often, so that it fails as any other does.
      maxStalledCount: Number.MAX_SAFE_INTEGER,
      runRetryDelay: REST,
    }).on('error', onError)
    this.#stopWaking = repeat(WAKE_ALL, onError, async () => {
      if (this.#hasWorked) await redis.set(WORKED_KEY, '', 'PX', WORKED_FOR)
      this.#hasWorked = this.#steps.size > 0
      await this.#parking.wakeAll()
    })
  }

  async stop(): Promise<void> {
    this.#stopWaking()
    const closed = this.#worker.close()
    const patience = async (): Promise<void> => {
      while (this.#steps.size > 0) await Promise.all(this.#steps)
      await sleep(LAST_WRITES, undefined, { ref: false })
    }
    await Promise.race([closed, patience()])
    this.#redis.disconnect()
  }

  async #process(entry: Entry): Promise<Progress> {
    // After a failure here the job is left as it is. Its lock runs out, and it is handed out again.
    const last = await this.#advance(entry).catch(this.#options.onError)
    if (last) return last
    throw new DelayedError()
  }

  /** Gives the job's last progress, or else puts the job off. */
  async #advance(entry: Entry): Promise<Progress | undefined> {
    const job = jobIn(entry)
    this.#hasWorked = true
    if (isRetried(entry)) {
      const { order, progress } = job
      await entry.updateData({ order, progress, round: entry.attemptsMade, stallsBefore: entry.stalledCounter })
    }
    const { dueAt = 0 } = job.progress
    if (dueAt > Date.now()) {
      await this.#parking.forget(job)
      return void (await entry.moveToDelayed(dueAt, entry.token))
    }
    const site = siteOf(job)
    if (this.#slots.free(site) <= 0) {
      await this.#parking.note(job)
      await entry.moveToDelayed(Date.now() + PARKING_TIME, entry.token)
      // The site may have come free meanwhile.
      return void (await this.#parking.wake(site))
    }

    const slot = this.#slots.take(site)
    const progress = await this.#run(entry, job, slot).finally(slot.release)
    await this.#parking.wake(slot.site)
    if (progress.outcome === 'failed') await this.#listAsFailed(job, progress)
    else if (progress.delivery) await this.#listAsDelivering(job, progress)
    if (isClosed(progress)) return progress
    // `updateData` does not ask who holds the job.
    if (!(await entry.extendLock(entry.token ?? '', this.#worker.opts.lockDuration ?? 0))) return undefined
    await entry.updateData({ ...entry.data, progress })
    return void (await entry.moveToDelayed(progress.dueAt ?? 0, entry.token))
  }

  async #run(entry: Entry, job: Job, slot: Slot): Promise<Progress> {
    if (entry.attemptsStarted > 1) await this.#parking.forget(job)
    const running = this.#step(job, entry.stalledCounter - entry.data.stallsBefore, slot.moveTo)
    this.#steps.add(running)
    return running.finally(() => this.#steps.delete(running))
  }

  async #listAsDelivering({ id }: Job, progress: Progress): Promise<void> {
    const redis = this.#redis
    await (isClosed(progress)
      ? redis.zrem(DELIVERING_KEY, id)
      : redis.zadd(DELIVERING_KEY, progress.finishedAt ?? 0, id))
  }

  async #listAsFailed({ id, order, progress: before }: Job, { finishedAt = 0, error }: Progress): Promise<void> {
    const key = failedKey(order.owner)
    const span = this.#options.keep + INDEX_MARGIN
    await Promise.all([
      this.#redis.zadd(key, finishedAt, id),
      this.#redis.zremrangebyscore(key, 0, Date.now() - span),
      this.#redis.pexpire(key, span),
      !before.outcome && this.#redis.hincrby(FAILURES_KEY, error?.code ?? 'internal', 1),
    ])
  }
}

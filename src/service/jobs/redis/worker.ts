import { setTimeout as sleep } from 'node:timers/promises'
import { DelayedError, Queue, Worker } from 'bullmq'
import type { Redis } from 'ioredis'
import { HostQuota, type QuotaShare } from '../../../net/politeness/host-quota.ts'
import { isClosed, type Job, type JobProgress, nextSiteOf } from '../job.ts'
import type { JobStep, QueueOptions, WorkOptions } from '../queue.ts'
import { repeat } from '../repeat.ts'
import {
  type BullEntry,
  type BullJobData,
  DELIVERING_KEY,
  FAILURES_KEY,
  failedKey,
  HEARTBEAT_KEY,
  isRetried,
  jobFromEntry,
  QUEUE,
} from './layout.ts'
import { ParkedJobs } from './parking.ts'

/** A parked job is normally promoted much sooner. This delay only matters if its parking record is lost. */
const PARKING_TIME = 60 * 60_000
const WAKE_INTERVAL = 500
const HEARTBEAT_TTL = 3000
/** How long to wait after Redis fails to hand out a job. */
const ERROR_DELAY = 500
/** How long shutdown waits for Redis to store the last results. */
const FINAL_WRITE_TIMEOUT = 5000
/** Webhook retries extend the life of a failed job, so its index entry is kept this much longer than the retention. */
const INDEX_MARGIN = 7 * 24 * 60 * 60_000

/** BullMQ waits after a lost connection, but retries at once after an error such as OOM. This adds a delay there. */
class DelayOnErrorWorker extends Worker<BullJobData, JobProgress | null> {
  protected override moveToActive(token: string, name?: string): Promise<BullEntry> {
    return super
      .moveToActive(token, name)
      .catch((error: unknown) => sleep(ERROR_DELAY).then(() => Promise.reject(error)))
  }
}

/** Runs jobs from Redis. It needs its own connection, whose commands wait while the server is unreachable. */
export class RedisWorker {
  readonly #redis: Redis
  readonly #step: JobStep
  readonly #options: QueueOptions
  readonly #quota: HostQuota
  readonly #parking: ParkedJobs
  readonly #worker: DelayOnErrorWorker
  readonly #steps = new Set<Promise<JobProgress>>()
  readonly #stopWaking: () => void
  #hasWorked = false

  constructor(redis: Redis, step: JobStep, options: WorkOptions & QueueOptions) {
    const { concurrency, lease, onError } = options
    // BullMQ's version check uses INFO, which a hosted Redis may deny.
    const common = { connection: redis, prefix: QUEUE.prefix, skipVersionCheck: true }
    this.#redis = redis
    this.#step = step
    this.#options = options
    this.#quota = new HostQuota(options.perSite, options.concurrency)
    const queue = new Queue(QUEUE.name, { ...common, skipMetasUpdate: true })
    this.#parking = new ParkedJobs(redis, queue.on('error', onError), this.#quota)
    this.#worker = new DelayOnErrorWorker(QUEUE.name, (entry: BullEntry) => this.#process(entry), {
      ...common,
      concurrency,
      lockDuration: lease,
      stalledInterval: Math.ceil(lease / 3),
      // The step decides when a job has been interrupted too often, so that the job fails in the usual way.
      maxStalledCount: Number.MAX_SAFE_INTEGER,
      runRetryDelay: ERROR_DELAY,
    }).on('error', onError)
    this.#stopWaking = repeat(WAKE_INTERVAL, onError, async () => {
      if (this.#hasWorked) await redis.set(HEARTBEAT_KEY, '', 'PX', HEARTBEAT_TTL)
      this.#hasWorked = this.#steps.size > 0
      await this.#parking.wakeAll()
    })
  }

  async stop(): Promise<void> {
    this.#stopWaking()
    const closed = this.#worker.close()
    const giveUp = async (): Promise<void> => {
      while (this.#steps.size > 0) await Promise.all(this.#steps)
      await sleep(FINAL_WRITE_TIMEOUT, undefined, { ref: false })
    }
    await Promise.race([closed, giveUp()])
    this.#redis.disconnect()
  }

  async #process(entry: BullEntry): Promise<JobProgress> {
    // If this fails, the job is left unchanged. Its lock then expires and it is handed out again.
    const finalProgress = await this.#advance(entry).catch(this.#options.onError)
    if (finalProgress) return finalProgress
    throw new DelayedError()
  }

  /** Returns the final progress if the job is now closed. Otherwise it delays the job and returns undefined. */
  async #advance(entry: BullEntry): Promise<JobProgress | undefined> {
    const job = jobFromEntry(entry)
    this.#hasWorked = true
    if (isRetried(entry)) {
      const { order, progress } = job
      await entry.updateData({ order, progress, round: entry.attemptsMade, stallsBefore: entry.stalledCounter })
    }
    const { dueAt = 0 } = job.progress
    if (dueAt > Date.now()) {
      await this.#parking.remove(job)
      return void (await entry.moveToDelayed(dueAt, entry.token))
    }
    const site = nextSiteOf(job)
    if (this.#quota.available(site) <= 0) {
      await this.#parking.add(job)
      await entry.moveToDelayed(Date.now() + PARKING_TIME, entry.token)
      // A permit for the site may have been released in the meantime.
      return void (await this.#parking.wake(site))
    }

    const permit = this.#quota.take(site)
    const progress = await this.#run(entry, job, permit).finally(permit.release)
    await this.#parking.wake(permit.host)
    if (progress.outcome === 'failed') await this.#addToFailedIndex(job, progress)
    else if (progress.delivery) await this.#updateDeliveringIndex(job, progress)
    if (isClosed(progress)) return progress
    // `updateData` does not check who holds the lock, so extending the lock confirms that this worker still does.
    if (!(await entry.extendLock(entry.token ?? '', this.#worker.opts.lockDuration ?? 0))) return undefined
    await entry.updateData({ ...entry.data, progress })
    return void (await entry.moveToDelayed(progress.dueAt ?? 0, entry.token))
  }

  async #run(entry: BullEntry, job: Job, permit: QuotaShare): Promise<JobProgress> {
    if (entry.attemptsStarted > 1) await this.#parking.remove(job)
    const running = this.#step(job, entry.stalledCounter - entry.data.stallsBefore, permit.moveTo)
    this.#steps.add(running)
    return running.finally(() => this.#steps.delete(running))
  }

  async #updateDeliveringIndex({ id }: Job, progress: JobProgress): Promise<void> {
    const redis = this.#redis
    await (isClosed(progress)
      ? redis.zrem(DELIVERING_KEY, id)
      : redis.zadd(DELIVERING_KEY, progress.finishedAt ?? 0, id))
  }

  async #addToFailedIndex({ id, order, progress: before }: Job, { finishedAt = 0, error }: JobProgress): Promise<void> {
    const key = failedKey(order.owner)
    const span = this.#options.retention + INDEX_MARGIN
    await Promise.all([
      this.#redis.zadd(key, finishedAt, id),
      this.#redis.zremrangebyscore(key, 0, Date.now() - span),
      this.#redis.pexpire(key, span),
      !before.outcome && this.#redis.hincrby(FAILURES_KEY, error?.code ?? 'internal', 1),
    ])
  }
}

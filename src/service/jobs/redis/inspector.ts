import type { Redis } from 'ioredis'
import type { JobState } from '../job.ts'
import type { Pagination, QueueState, StoredJob } from '../queue.ts'
import { DELIVERING_KEY, FAILURES_KEY, failedKey, HEARTBEAT_KEY, PARKED_KEY, QUEUE } from './layout.ts'
import { jobIdOfMember, siteRangeEnd } from './parking.ts'

const BATCH_SIZE = 200
/** Only this many jobs are loaded at a time, because each may have a result of several megabytes. */
const JOBS_AT_ONCE = 8
/** The search for the oldest waiting job checks at most this many priorities, and this many busy sites. */
const MAX_HEADS = 20
/** BullMQ multiplies a priority, or a timestamp, by these factors to get a job's score in a sorted set. */
const [PER_PRIORITY, PER_MILLISECOND] = [2 ** 32, 2 ** 12]

const keyOf = (name: string): string => `${QUEUE.prefix}:${QUEUE.name}:${name}`
const dueScore = (): string => String(BigInt(Date.now() + 1) * BigInt(PER_MILLISECOND))

/** Returns one batch of job ids, starting at the offset `from`. */
type JobIdSource = (from: number) => Promise<string[]>

/** Lists and counts jobs by reading BullMQ's keys directly. It never writes. */
export class QueueInspector {
  readonly #redis: Redis
  readonly #get: (id: string) => Promise<StoredJob | undefined>

  constructor(redis: Redis, get: (id: string) => Promise<StoredJob | undefined>) {
    this.#redis = redis
    this.#get = get
  }

  /**
   * Each job is loaded and filtered, because BullMQ mixes all owners' jobs and its lists only approximate our states.
   */
  async *list(owner: string, states: readonly JobState[], { offset, limit }: Pagination): AsyncGenerator<StoredJob> {
    const seen = new Set<string>()
    for (const state of states) {
      for await (const job of this.#jobsIn(this.#sources(owner)[state])) {
        if (job.state !== state || job.order.owner !== owner || seen.has(job.id)) continue
        if (seen.add(job.id).size > offset) yield job
        if (seen.size === offset + limit) return
      }
    }
  }

  async openCount(): Promise<number> {
    return (await this.#lengths()).reduce((sum, count) => sum + count)
  }

  async state(): Promise<QueueState> {
    const redis = this.#redis
    const [[prioritized, plain, bullDelayed, active], due, parked, heartbeatExists, failures, heads] =
      await Promise.all([
        this.#lengths(),
        redis.zcount(keyOf('delayed'), 0, dueScore()),
        redis.zcard(PARKED_KEY),
        redis.exists(HEARTBEAT_KEY),
        redis.hgetall(FAILURES_KEY),
        this.#heads(),
      ])
    const delayed = Math.max(0, bullDelayed - due - parked)
    const waits = (await Promise.all(heads.map(this.#get))).map((job) =>
      job && job.state !== 'delayed'
        ? Date.now() - (job.progress.dueAt ?? job.progress.finishedAt ?? job.order.createdAt)
        : 0,
    )
    return {
      counts: { waiting: prioritized + plain + bullDelayed - delayed, delayed, active },
      longestWait: Math.max(0, ...waits),
      hasActiveWorker: heartbeatExists === 1,
      failures: Object.fromEntries(Object.entries(failures).map(([code, count]) => [code, Number(count)])),
    }
  }

  #lengths(): Promise<[number, number, number, number]> {
    const redis = this.#redis
    return Promise.all([
      redis.zcard(keyOf('prioritized')),
      redis.llen(keyOf('wait')),
      redis.zcard(keyOf('delayed')),
      redis.llen(keyOf('active')),
    ])
  }

  /** Returns the ids of the jobs that may have waited longest: the head of each list, priority and parked site. */
  async #heads(): Promise<string[]> {
    const redis = this.#redis
    const heads = await redis.zrangebyscore(keyOf('delayed'), 0, dueScore(), 'LIMIT', 0, 1)
    heads.push(...(await redis.lrange(keyOf('wait'), -1, -1)))
    for (let visited = 0, from = 0; visited < MAX_HEADS; visited++) {
      const [id, score] = await redis.zrangebyscore(keyOf('prioritized'), from, '+inf', 'WITHSCORES', 'LIMIT', 0, 1)
      if (!id) break
      heads.push(id)
      from = (Math.floor(Number(score) / PER_PRIORITY) + 1) * PER_PRIORITY
    }
    for (let visited = 0, from = '-'; visited < MAX_HEADS; visited++) {
      const [member] = await redis.zrangebylex(PARKED_KEY, from, '+', 'LIMIT', 0, 1)
      if (!member) break
      heads.push(jobIdOfMember(member))
      from = siteRangeEnd(member.slice(0, member.indexOf(' ')))
    }
    return heads
  }

  #sources(owner: string): Record<JobState, JobIdSource[]> {
    const redis = this.#redis
    const between =
      (key: string, min: string, max: string): JobIdSource =>
      (from) =>
        redis.zrangebyscore(key, min, max, 'LIMIT', from, BATCH_SIZE)
    const list =
      (key: string): JobIdSource =>
      (from) =>
        redis.lrange(key, from, from + BATCH_SIZE - 1)
    const latest =
      (key: string): JobIdSource =>
      (from) =>
        redis.zrevrange(key, from, from + BATCH_SIZE - 1)
    const parked: JobIdSource = async (from) =>
      (await redis.zrangebylex(PARKED_KEY, '-', '+', 'LIMIT', from, BATCH_SIZE)).map(jobIdOfMember)
    const [active, delayed] = [list(keyOf('active')), keyOf('delayed')]
    return {
      active: [active],
      waiting: [
        active,
        list(keyOf('wait')),
        between(delayed, '0', dueScore()),
        between(keyOf('prioritized'), '0', '+inf'),
        parked,
      ],
      delayed: [between(delayed, dueScore(), '+inf')],
      failed: [latest(failedKey(owner))],
      done: [latest(DELIVERING_KEY), latest(keyOf('completed'))],
    }
  }

  async *#jobsIn(sources: JobIdSource[]): AsyncGenerator<StoredJob> {
    for (const source of sources) {
      for (let from = 0, ids = await source(0); ids.length > 0; from += BATCH_SIZE, ids = await source(from)) {
        while (ids.length > 0)
          yield* (await Promise.all(ids.splice(0, JOBS_AT_ONCE).map(this.#get))).filter((job) => job !== undefined)
      }
    }
  }
}

import type { Queue } from 'bullmq'
import type { Redis } from 'ioredis'
import { type Job, nextSiteOf } from '../job.ts'
import type { JobSiteLimiter } from '../site-limiter.ts'
import { PARKED_KEY } from './layout.ts'

const [GONE, NOT_DELAYED] = [-1, -3]

export const parkedMemberOf = (job: Job): string =>
  `${nextSiteOf(job)} ${String(job.order.priority).padStart(7, '0')} ${job.id.padStart(16, '0')}`

/** The bounds of a site's members, since `!` follows the space. */
const siteRangeStart = (site: string): string => `[${site} `
export const siteRangeEnd = (site: string): string => `(${site}!`

/**
 * BullMQ has one line for all sites. So a job whose site is busy is put off and noted here, and is woken when the
 * site has room. Its note goes only once it has begun, so any step may be cut short or done twice without harm.
 */
export class ParkedJobs {
  readonly #redis: Redis
  readonly #queue: Queue
  readonly #slots: JobSiteLimiter
  /** The sites that had parked jobs when last seen. */
  readonly #sites = new Set<string>()

  constructor(redis: Redis, queue: Queue, slots: JobSiteLimiter) {
    this.#redis = redis
    this.#queue = queue
    this.#slots = slots
  }

  async add(job: Job): Promise<void> {
    await this.#redis.zadd(PARKED_KEY, 0, parkedMemberOf(job))
    this.#sites.add(nextSiteOf(job))
  }

  async remove(job: Job): Promise<void> {
    await this.#redis.zrem(PARKED_KEY, parkedMemberOf(job))
  }

  /** Wakes the site's first jobs, as many as this process has room for. */
  async wake(site: string): Promise<void> {
    const freePermits = this.#slots.free(site)
    if (freePermits <= 0 || !this.#sites.has(site)) return
    const members = await this.#redis.zrangebylex(
      PARKED_KEY,
      siteRangeStart(site),
      siteRangeEnd(site),
      'LIMIT',
      0,
      freePermits,
    )
    if (members.length === 0) this.#sites.delete(site)
    await Promise.all(members.map((member) => this.#promote(jobIdOfMember(member))))
  }

  /** For the jobs that other processes have parked, living or dead. */
  async wakeAll(): Promise<void> {
    for (let from = '-'; ; ) {
      const [member] = await this.#redis.zrangebylex(PARKED_KEY, from, '+', 'LIMIT', 0, 1)
      if (member === undefined) return
      const site = member.slice(0, member.indexOf(' '))
      // A worker that had lost its lock may have noted a job that another has finished. It would block the head.
      const entry = await this.#queue.getJob(jobIdOfMember(member))
      if (!entry || entry.finishedOn) {
        await this.#redis.zrem(PARKED_KEY, member)
        continue
      }
      this.#sites.add(site)
      await this.wake(site)
      from = siteRangeEnd(site)
    }
  }

  async #promote(id: string): Promise<void> {
    await this.#queue
      .getBackend()
      .promote(id)
      .catch((error: { code?: number }) => {
        // It is on its way already, or was cancelled.
        if (error.code !== NOT_DELAYED && error.code !== GONE) throw error
      })
  }
}

export const jobIdOfMember = (member: string): string => String(Number(member.slice(-16)))

import type { Queue } from 'bullmq'
import type { Redis } from 'ioredis'
import type { HostQuota } from '../../../net/politeness/host-quota.ts'
import { type Job, nextSiteOf } from '../job.ts'
import { PARKED_KEY } from './layout.ts'

const [GONE, NOT_DELAYED] = [-1, -3]

export const parkedMemberOf = (job: Job): string =>
  `${nextSiteOf(job)} ${String(job.order.priority).padStart(7, '0')} ${job.id.padStart(16, '0')}`

/** These bound the members of one site in ZRANGEBYLEX. `!` is the character after the space in ASCII. */
const siteRangeStart = (site: string): string => `[${site} `
export const siteRangeEnd = (site: string): string => `(${site}!`

/**
 * Adds per-site limits to BullMQ, which has a single queue for all sites. A job whose site is busy is "parked": it is
 * delayed in BullMQ and recorded in a sorted set. It is promoted when the site has a free permit.
 *
 * The record is removed only after the job has started, so any operation can safely be interrupted or repeated.
 */
export class ParkedJobs {
  readonly #redis: Redis
  readonly #queue: Queue
  readonly #quota: HostQuota
  /** The sites that had parked jobs when last seen. */
  readonly #sites = new Set<string>()

  constructor(redis: Redis, queue: Queue, quota: HostQuota) {
    this.#redis = redis
    this.#queue = queue
    this.#quota = quota
  }

  async add(job: Job): Promise<void> {
    await this.#redis.zadd(PARKED_KEY, 0, parkedMemberOf(job))
    this.#sites.add(nextSiteOf(job))
  }

  async remove(job: Job): Promise<void> {
    await this.#redis.zrem(PARKED_KEY, parkedMemberOf(job))
  }

  /** Promotes the site's first parked jobs, one for each permit that this process has free. */
  async wake(site: string): Promise<void> {
    const freePermits = this.#quota.available(site)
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

  /** Scans every site, to find the jobs that other processes parked, including processes that have died. */
  async wakeAll(): Promise<void> {
    for (let from = '-'; ; ) {
      const [member] = await this.#redis.zrangebylex(PARKED_KEY, from, '+', 'LIMIT', 0, 1)
      if (member === undefined) return
      const site = member.slice(0, member.indexOf(' '))
      // A worker that lost its lock may have parked a job that another has finished. That record would block the site.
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
        // These codes mean that the job has already been promoted, or was cancelled.
        if (error.code !== NOT_DELAYED && error.code !== GONE) throw error
      })
  }
}

export const jobIdOfMember = (member: string): string => String(Number(member.slice(-16)))

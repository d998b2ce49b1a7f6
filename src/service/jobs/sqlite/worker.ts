import { randomUUID } from 'node:crypto'
import { type Database, isLocked } from '../../../cache/stores/sqlite.ts'
import { HostQuota, type QuotaShare } from '../../../net/politeness/host-quota.ts'
import { type JobProgress, nextSiteOf } from '../job.ts'
import type { JobStep, QueueOptions, WorkOptions } from '../queue.ts'
import type { JobLease, JobTable } from './table.ts'

/** How often the worker looks for jobs that another process has added. */
const POLL_INTERVAL = 250
/** Descry's own processes hold the write lock only briefly, so a lock is reported only if it lasts this long. */
const LOCK_GRACE_PERIOD = 2000

/** Runs jobs from SQLite. In each round, one transaction saves results, renews leases and claims new jobs. */
export class SqliteWorker {
  readonly #database: Database
  readonly #table: JobTable
  readonly #step: JobStep
  readonly #options: WorkOptions & QueueOptions
  readonly #quota: HostQuota
  readonly #running = new Map<JobLease, Promise<void>>()
  #unsaved: [JobLease, JobProgress][] = []
  #timer: NodeJS.Timeout | undefined
  #immediate: NodeJS.Immediate | undefined
  #renewAt = 0
  #lockedSince: number | undefined
  #isStopping = false

  constructor(database: Database, table: JobTable, step: JobStep, options: WorkOptions & QueueOptions) {
    this.#database = database
    this.#table = table
    this.#step = step
    this.#options = options
    this.#quota = new HostQuota(options.perSite, options.concurrency)
    this.wake()
  }

  wake(): void {
    this.#immediate ??= setImmediate(() => this.#runRound())
  }

  async stop(): Promise<void> {
    this.#isStopping = true
    await Promise.all(this.#running.values())
    clearTimeout(this.#timer)
    clearImmediate(this.#immediate)
    if (this.#unsaved.length > 0) await this.#database.write(() => this.#saveAndClaim([])).catch(this.#options.onError)
  }

  #runRound(): void {
    clearTimeout(this.#timer)
    clearImmediate(this.#immediate)
    this.#immediate = undefined
    const claims: [JobLease, QuotaShare][] = []
    let pause = Math.min(POLL_INTERVAL, this.#options.lease / 4)
    try {
      const nextDue = this.#database.writeNow(() => this.#saveAndClaim(claims))
      pause = Math.max(0, Math.min(pause, nextDue - Date.now()))
      this.#unsaved = []
      this.#lockedSince = undefined
      for (const [claim, permit] of claims) this.#running.set(claim, this.#run(claim, permit))
    } catch (error) {
      // The transaction failed, so the unsaved results are kept for the next round.
      for (const [, permit] of claims) permit.release()
      this.#lockedSince ??= performance.now()
      const lasted = performance.now() - this.#lockedSince
      if (isLocked(error) && lasted < LOCK_GRACE_PERIOD) pause = Math.min(pause, 1 + lasted)
      else this.#options.onError(error)
    }
    this.#timer = setTimeout(() => this.#runRound(), pause)
  }

  #saveAndClaim(claims: [JobLease, QuotaShare][]): number {
    const { concurrency, lease } = this.#options
    const until = Date.now() + lease
    for (const [claim, progress] of this.#unsaved) this.#table.save(claim, progress)
    if (Date.now() >= this.#renewAt) {
      for (const claim of this.#running.keys()) this.#table.renew(claim, until)
      this.#renewAt = Date.now() + lease / 4
    }
    const nextDue = this.#table.release()
    while (!this.#isStopping && this.#running.size + claims.length < concurrency) {
      const claim = this.#table.claim(this.#quota.fullHosts, randomUUID(), until)
      if (!claim) break
      claims.push([claim, this.#quota.take(nextSiteOf(claim.job))])
    }
    return nextDue
  }

  async #run(claim: JobLease, permit: QuotaShare): Promise<void> {
    const progress = await this.#step(claim.job, claim.interruptions, permit.moveTo)
    this.#unsaved.push([claim, progress])
    this.#running.delete(claim)
    permit.release()
    this.wake()
  }
}

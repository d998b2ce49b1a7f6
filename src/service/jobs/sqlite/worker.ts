import { randomUUID } from 'node:crypto'
import { type Progress, siteOf } from '../job.ts'
import type { Step, WorkOptions } from '../queue.ts'
import { SiteSlots } from '../site-slots.ts'
import type { Claim, JobTable } from './table.ts'

/** How soon a job that another process has added is noticed. */
const POLL = 250

/** Works in rounds. One transaction stores what has ended, renews the leases and claims what there is room for. */
export class SqliteWorker {
  readonly #table: JobTable
  readonly #step: Step
  readonly #options: WorkOptions
  readonly #onError: (error: unknown) => void
  readonly #sites: SiteSlots
  readonly #running = new Map<Claim, Promise<void>>()
  #ended: [Claim, Progress][] = []
  #timer: NodeJS.Timeout | undefined
  #soon: NodeJS.Immediate | undefined
  #renewAt = 0
  #isStopping = false

  constructor(table: JobTable, step: Step, options: WorkOptions, onError: (error: unknown) => void) {
    this.#table = table
    this.#step = step
    this.#options = options
    this.#onError = onError
    this.#sites = new SiteSlots(options.perSite)
    this.wake()
  }

  wake(): void {
    this.#soon ??= setImmediate(() => this.#round())
  }

  async stop(): Promise<void> {
    this.#isStopping = true
    await Promise.all(this.#running.values())
    this.#round()
    clearTimeout(this.#timer)
  }

  #round(): void {
    clearTimeout(this.#timer)
    clearImmediate(this.#soon)
    this.#soon = undefined
    const claims: Claim[] = []
    let pause = Math.min(POLL, this.#options.lease / 4)
    try {
      const nextDue = this.#table.transaction(() => this.#exchange(claims))
      pause = Math.max(0, Math.min(pause, nextDue - Date.now()))
      this.#ended = []
      for (const claim of claims) this.#running.set(claim, this.#run(claim))
    } catch (error) {
      // Nothing was stored. What has ended is offered again in the next round.
      for (const { job } of claims) this.#sites.release(siteOf(job))
      this.#onError(error)
    }
    this.#timer = setTimeout(() => this.#round(), pause)
  }

  #exchange(claims: Claim[]): number {
    const { concurrency, lease } = this.#options
    const until = Date.now() + lease
    for (const [claim, progress] of this.#ended) this.#table.save(claim, progress)
    if (Date.now() >= this.#renewAt) {
      for (const claim of this.#running.keys()) this.#table.renew(claim, until)
      this.#renewAt = Date.now() + lease / 4
    }
    const nextDue = this.#table.release()
    while (!this.#isStopping && this.#running.size + claims.length < concurrency) {
      const claim = this.#table.claim(this.#sites.full, randomUUID(), until)
      if (!claim) break
      this.#sites.take(siteOf(claim.job))
      claims.push(claim)
    }
    return nextDue
  }

  async #run(claim: Claim): Promise<void> {
    const progress = await this.#step(claim.job, claim.interruptions)
    this.#ended.push([claim, progress])
    this.#running.delete(claim)
    this.#sites.release(siteOf(claim.job))
    this.wake()
  }
}

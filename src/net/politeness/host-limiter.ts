import { type Permit, Semaphore } from '../semaphore.ts'
import { HostQuota } from './host-quota.ts'

/**
 * How a fetch is admitted. A `sheddable` one is refused under overload, a `queued` one waits however long the queue
 * is, and an `immediate` one is counted without waiting.
 */
export type Admission = 'sheddable' | 'queued' | 'immediate'

/** A `HostLimiter`, or a proxy for the one in the parent process. */
export interface PermitSource {
  /** How many sheddable fetches of this process are running or waiting. */
  readonly admitted: number
  /** The permit's `granted` is or becomes false if the fetch is shed. */
  acquire(host: string, admission: Admission): Permit
}

interface HostQueue {
  semaphore: Semaphore
  /** Maps the semaphore's permit of each sheddable fetch to the function that ends the fetch, oldest first. */
  sheddable: Map<Permit, () => void>
}

/**
 * Limits concurrent fetches with one semaphore for each host, and sheds load so that no backlog grows. At most
 * `maxAdmitted` sheddable fetches run or wait, and a `HostQuota` gives no host more than half of them.
 */
export class HostLimiter implements PermitSource {
  readonly #perHost: number
  readonly #maxAdmitted: number
  readonly #quota: HostQuota
  readonly #queues = new Map<string, HostQueue>()

  constructor(perHost: number, maxAdmitted = Number.POSITIVE_INFINITY) {
    this.#perHost = perHost
    this.#maxAdmitted = maxAdmitted
    this.#quota = new HostQuota(Math.ceil(maxAdmitted / 2), maxAdmitted)
  }

  get admitted(): number {
    return this.#quota.total
  }

  acquire(host: string, admission: Admission): Permit {
    const isSheddable = admission === 'sheddable'
    if (isSheddable && !this.#makeRoomFor(host)) return { granted: false, release() {} }
    const queue = this.#queues.get(host) ?? { semaphore: new Semaphore(), sheddable: new Map() }
    this.#queues.set(host, queue)
    const permit = queue.semaphore.acquire(admission === 'immediate' ? Number.POSITIVE_INFINITY : this.#perHost)
    const share = isSheddable ? this.#quota.take(host) : undefined
    const release = (): void => {
      permit.release()
      if (queue.sheddable.delete(permit)) share?.release()
      if (queue.semaphore.isIdle && this.#queues.get(host) === queue) this.#queues.delete(host)
    }
    if (isSheddable) queue.sheddable.set(permit, release)
    return { granted: permit.granted, release }
  }

  /** If the quota has no room for the host, sheds the newest waiting fetch of the host that uses the most. */
  #makeRoomFor(host: string): boolean {
    if (this.#quota.available(host) > 0 && this.admitted < this.#maxAdmitted) return true
    if (this.#quota.usedBy(host) >= this.#maxAdmitted / 2) return false
    // The other host must be at least two ahead, or the two would only trade positions.
    let most = this.#quota.usedBy(host) + 1
    let shed: (() => void) | undefined
    for (const { semaphore, sheddable } of this.#queues.values()) {
      const newest = sheddable.size > most && [...sheddable].findLast(([permit]) => semaphore.isWaiting(permit))
      if (!newest) continue
      most = sheddable.size
      shed = newest[1]
    }
    shed?.()
    return shed !== undefined
  }
}

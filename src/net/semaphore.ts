import type { Deadline } from './deadline.ts'

/** The right to run one task, or a position in the queue for that right. */
export interface Permit {
  /** Is or becomes true when the task may run. It becomes false if the permit is released while it still waits. */
  granted: boolean | Promise<boolean>
  /** Frees the permit, or leaves the queue. It is safe to call twice. */
  release(): void
}

/**
 * A counting semaphore with a first-in, first-out queue. Each call names the limit, because limits such as
 * `maxBrowserPages` can differ from one preview to the next.
 */
export class Semaphore {
  readonly #running = new Set<Permit>()
  readonly #waiting = new Map<Permit, { limit: number; settle(isGranted: boolean): void }>()

  get isIdle(): boolean {
    return this.#running.size === 0
  }

  isWaiting(permit: Permit): boolean {
    return this.#waiting.has(permit)
  }

  /** Returns a permit that is granted as soon as fewer than `limit` tasks are running. */
  acquire(limit: number): Permit {
    const permit: Permit = { granted: true, release: () => this.#release(permit) }
    if (this.#running.size < limit) this.#running.add(permit)
    else permit.granted = new Promise((settle) => this.#waiting.set(permit, { limit, settle }))
    return permit
  }

  /** Runs `task` under a permit. Rejects without running it if the deadline passes first. */
  async run<T>(limit: number, deadline: Deadline, task: () => Promise<T>): Promise<T> {
    const { granted, release } = this.acquire(limit)
    try {
      if (granted instanceof Promise) await deadline.race(granted)
      deadline.signal.throwIfAborted()
      return await task()
    } finally {
      release()
    }
  }

  #release(permit: Permit): void {
    this.#waiting.get(permit)?.settle(false)
    this.#waiting.delete(permit)
    this.#running.delete(permit)
    for (const [next, { limit, settle }] of this.#waiting) {
      if (this.#running.size >= limit) break
      this.#waiting.delete(next)
      this.#running.add(next)
      settle(true)
    }
  }
}

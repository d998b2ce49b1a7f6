import { type Permit, Semaphore } from './semaphore.ts'

/** The bytes that one task holds of a `MemoryBudget`. */
export interface Reservation {
  /** Adds bytes to the reservation. If they do not fit yet, it returns a promise that resolves once they do. */
  grow(bytes: number): Promise<void> | undefined
  /** Frees the bytes, and leaves the queue. It is safe to call twice. */
  release(): void
}

/**
 * Limits the bytes that concurrent tasks hold. A task does not know its size in advance, so tasks that have each grown
 * halfway could wait for one another for ever. To prevent that, a few tasks at a time may exceed the budget.
 */
export class MemoryBudget {
  readonly capacity: number
  readonly #maxOverdrafts: number
  readonly #overdrafts = new Semaphore()
  /** Each function grants one waiting request if it fits now. They are in order of arrival. */
  readonly #waiting = new Set<() => boolean>()
  #used = 0

  constructor(capacity: number, maxOverdrafts: number) {
    this.capacity = capacity
    this.#maxOverdrafts = maxOverdrafts
  }

  get used(): number {
    return this.#used
  }

  reserve(): Reservation {
    let held = 0
    let overdraft: Permit | undefined
    let mayExceed = false
    let isReleased = false
    const retries = new Set<() => boolean>()

    const take = (bytes: number): boolean => {
      if (!mayExceed && this.#used + bytes > this.capacity) return false
      this.#used += bytes
      held += bytes
      return true
    }

    const waitFor = (bytes: number, resolve: () => void): void => {
      const retry = (): boolean => {
        if (!take(bytes)) return false
        this.#waiting.delete(retry)
        retries.delete(retry)
        if (!mayExceed && retries.size === 0) {
          overdraft?.release()
          overdraft = undefined
        }
        resolve()
        return true
      }
      this.#waiting.add(retry)
      retries.add(retry)
      if (overdraft) return
      const permit = this.#overdrafts.acquire(this.#maxOverdrafts)
      overdraft = permit
      void Promise.resolve(permit.granted).then(() => {
        if (overdraft !== permit) return
        mayExceed = true
        for (const each of retries) each()
        this.#grantWaiting()
      })
    }

    return {
      grow: (bytes) => {
        // A request does not overtake those that wait, or a large one would never get its turn.
        const isNext = mayExceed || this.#waiting.size === 0
        return isReleased || (isNext && take(bytes)) ? undefined : new Promise((resolve) => waitFor(bytes, resolve))
      },
      release: () => {
        isReleased = true
        for (const retry of retries) this.#waiting.delete(retry)
        overdraft?.release()
        overdraft = undefined
        this.#used -= held
        held = 0
        this.#grantWaiting()
      },
    }
  }

  #grantWaiting(): void {
    for (const retry of this.#waiting) if (!retry()) break
  }
}

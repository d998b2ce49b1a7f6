import type { Deadline } from './deadline.ts'

/** Lets only so many tasks run at once. The others wait, in order, until their turn or their deadline. */
export class Semaphore {
  readonly #waiting = new Set<() => void>()
  #running = 0

  get isIdle(): boolean {
    return this.#running === 0
  }

  async run<T>(limit: number, deadline: Deadline, task: () => Promise<T>): Promise<T> {
    if (this.#running < limit) this.#running++
    else await this.#wait(deadline)
    try {
      deadline.signal.throwIfAborted()
      return await task()
    } finally {
      this.#passOn()
    }
  }

  async #wait(deadline: Deadline): Promise<void> {
    let start = (): void => {}
    const turn = new Promise<void>((resolve) => (start = resolve))
    this.#waiting.add(start)
    await deadline.race(turn).catch((error: unknown) => {
      // The turn may have come in the same instant as the deadline.
      if (!this.#waiting.delete(start)) this.#passOn()
      throw error
    })
  }

  #passOn(): void {
    const [next] = this.#waiting
    if (!next) this.#running--
    else if (this.#waiting.delete(next)) next()
  }
}

import type { Deadline } from './deadline.ts'
import { Expiring } from './expiring.ts'

export interface CacheableValue<Value> {
  value: Value
  /** In milliseconds. */
  ttl: number
  /** In bytes, roughly, where it may be large. */
  size?: number
}

/** What is asked once, for all who want to know while it is under way or kept. */
export class AsyncCache<Value> {
  readonly #kept: Expiring<CacheableValue<Value>>
  readonly #pending = new Map<string, Promise<CacheableValue<Value> | undefined>>()

  constructor(maxSize: number) {
    this.#kept = new Expiring(maxSize)
  }

  /** `ask` runs in its own caller's time. If it rejects, nothing is kept, and the next who waits asks in its place. */
  async get(key: string, deadline: Deadline, ask: () => Promise<CacheableValue<Value>>): Promise<Value> {
    for (;;) {
      const pending = this.#pending.get(key)
      const answer = this.#kept.get(key) ?? (pending && (await deadline.race(pending)))
      if (answer) return answer.value
      if (!pending) return (await this.#ask(key, ask)).value
    }
  }

  set(key: string, answer: CacheableValue<Value>): void {
    this.#kept.set(key, answer, answer.ttl, answer.size)
  }

  delete(key: string): void {
    this.#kept.delete(key)
  }

  #ask(key: string, ask: () => Promise<CacheableValue<Value>>): Promise<CacheableValue<Value>> {
    const asked = ask()
      .then((answer) => {
        this.set(key, answer)
        return answer
      })
      .finally(() => this.#pending.delete(key))
    this.#pending.set(
      key,
      asked.catch(() => undefined),
    )
    return asked
  }
}

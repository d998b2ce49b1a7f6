import type { Store } from './store.ts'

export const COOLDOWN = 1000

/** If the store fails or is too slow, this circuit breaker skips it and retries after the cooldown. */
export class CircuitBreaker {
  #store: Store | undefined
  readonly #timeout: number
  readonly #onFailure: (error: unknown) => void
  #openUntil = 0

  constructor(store: Store | undefined, timeout: number, onFailure: (error: unknown) => void = () => {}) {
    this.#store = store
    this.#timeout = timeout
    this.#onFailure = onFailure
  }

  get hasStore(): boolean {
    return this.#store !== undefined
  }

  detach(): void {
    this.#store = undefined
  }

  /** Resolves to `undefined` if there is no store, the circuit is open, or the call fails. */
  async try<T>(use: (store: Store) => T): Promise<Awaited<T> | undefined> {
    if (!this.#store || performance.now() < this.#openUntil) return undefined
    let timer: NodeJS.Timeout | undefined
    try {
      const result = use(this.#store)
      if (typeof result !== 'object' || result === null) return result as Awaited<T>
      const tooSlow = new Promise<never>((_, reject) => {
        timer = setTimeout(() => reject(new Error(`No answer within ${this.#timeout} ms`)), this.#timeout)
      })
      return await Promise.race([result, tooSlow])
    } catch (error) {
      if (performance.now() >= this.#openUntil) this.#onFailure(error)
      this.#openUntil = performance.now() + COOLDOWN
      return undefined
    } finally {
      clearTimeout(timer)
    }
  }
}

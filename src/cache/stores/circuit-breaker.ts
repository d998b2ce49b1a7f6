import type { Store } from './store.ts'

export const COOLDOWN = 1000

/** A store that fails or hangs is done without, and tried again shortly. */
export class CircuitBreaker {
  #store: Store | undefined
  readonly #patience: number
  readonly #onFailure: (error: unknown) => void
  #restsUntil = 0

  constructor(store: Store | undefined, patience: number, onFailure: (error: unknown) => void = () => {}) {
    this.#store = store
    this.#patience = patience
    this.#onFailure = onFailure
  }

  get hasStore(): boolean {
    return this.#store !== undefined
  }

  detach(): void {
    this.#store = undefined
  }

  /** Gives nothing where there is no store, or it fails. */
  async try<T>(use: (store: Store) => T): Promise<Awaited<T> | undefined> {
    if (!this.#store || performance.now() < this.#restsUntil) return undefined
    let timer: NodeJS.Timeout | undefined
    try {
      const result = use(this.#store)
      if (typeof result !== 'object' || result === null) return result as Awaited<T>
      const tooSlow = new Promise<never>((_, reject) => {
        timer = setTimeout(() => reject(new Error(`No answer within ${this.#patience} ms`)), this.#patience)
      })
      return await Promise.race([result, tooSlow])
    } catch (error) {
      if (performance.now() >= this.#restsUntil) this.#onFailure(error)
      this.#restsUntil = performance.now() + COOLDOWN
      return undefined
    } finally {
      clearTimeout(timer)
    }
  }
}

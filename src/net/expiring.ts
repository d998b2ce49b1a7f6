/** About what an entry takes besides its key and its value. */
const ENTRY_SIZE = 200

/** Values that each last for a time of their own. Past `maxSize` bytes, roughly, the oldest go. */
export class Expiring<Value> {
  readonly #entries = new Map<string, { value: Value; endsAt: number; size: number }>()
  readonly #maxSize: number
  #size = 0

  constructor(maxSize: number) {
    this.#maxSize = maxSize
  }

  get(key: string): Value | undefined {
    return this.timeLeft(key) > 0 ? this.#entries.get(key)?.value : undefined
  }

  /** In milliseconds, and 0 for what is not there. */
  timeLeft(key: string): number {
    return Math.max(0, (this.#entries.get(key)?.endsAt ?? 0) - Date.now())
  }

  set(key: string, value: Value, milliseconds: number, sizeOfValue = 0): void {
    this.delete(key)
    const now = Date.now()
    const size = ENTRY_SIZE + key.length + sizeOfValue
    this.#entries.set(key, { value, endsAt: now + milliseconds, size })
    this.#size += size
    for (const [oldest, { endsAt }] of this.#entries) {
      if (this.#size <= this.#maxSize && endsAt > now) break
      this.delete(oldest)
    }
  }

  delete(key: string): void {
    this.#size -= this.#entries.get(key)?.size ?? 0
    this.#entries.delete(key)
  }
}

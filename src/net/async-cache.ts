import { LRUCache } from 'lru-cache'
import type { Deadline } from './deadline.ts'

/** The approximate bytes that an entry takes besides its key and its value. */
const ENTRY_OVERHEAD = 200

/**
 * Creates an LRU cache of about `maxBytes`, whose entries are each set with their own `ttl`. lru-cache takes a `ttl`
 * of 0 to mean "never expires", so callers must not store such an entry.
 */
export function createTtlCache<Value extends {}>(
  maxBytes: number,
  sizeOf: (value: Value) => number = () => 0,
): LRUCache<string, Value> {
  return new LRUCache({
    maxSize: maxBytes,
    sizeCalculation: (value, key) => ENTRY_OVERHEAD + key.length + sizeOf(value),
    // The wall clock keeps running while the machine sleeps, unlike lru-cache's default of performance.now().
    perf: { now: () => Date.now() },
    // Any other resolution starts a timer to cache the current time.
    ttlResolution: 0,
  })
}

export interface CacheableValue<Value> {
  value: Value
  /** How long to cache the value, in milliseconds. */
  ttl: number
  /** The approximate size in bytes. Give it if the value may be large. */
  size?: number
}

/**
 * A small in-memory cache with single-flight loading, for DNS answers, robots.txt files and favicons. lru-cache's own
 * `fetch` is not used because it would fail every waiting caller when the first one runs out of time.
 */
export class AsyncCache<Value> {
  readonly #entries: LRUCache<string, CacheableValue<Value>>
  readonly #pending = new Map<string, Promise<CacheableValue<Value> | undefined>>()

  constructor(maxBytes: number) {
    this.#entries = createTtlCache(maxBytes, ({ size = 0 }) => size)
  }

  /**
   * Returns the cached value, or waits for a load in progress, or calls `load`. If `load` rejects, nothing is cached
   * and the next waiting caller runs its own.
   */
  async get(key: string, deadline: Deadline, load: () => Promise<CacheableValue<Value>>): Promise<Value> {
    for (;;) {
      const pending = this.#pending.get(key)
      const entry = this.#entries.get(key) ?? (pending && (await deadline.race(pending)))
      if (entry) return entry.value
      if (!pending) return (await this.#load(key, load)).value
    }
  }

  delete(key: string): void {
    this.#entries.delete(key)
  }

  #load(key: string, load: () => Promise<CacheableValue<Value>>): Promise<CacheableValue<Value>> {
    const loading = load()
      .then((entry) => {
        if (entry.ttl > 0) this.#entries.set(key, entry, { ttl: entry.ttl })
        return entry
      })
      .finally(() => this.#pending.delete(key))
    this.#pending.set(
      key,
      loading.catch(() => undefined),
    )
    return loading
  }
}

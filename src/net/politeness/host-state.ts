import { createTtlCache } from '../async-cache.ts'

/** A host's request to send nothing for a while. */
export interface Backoff {
  /** The status that asked for it: 429 or 503. */
  status: number
  /** How much longer it lasts. */
  milliseconds: number
}

/**
 * Stores each host's backoff and the time of its next request, for all the previews that share it. Times are
 * durations, so that the clocks of two machines need not agree. No method may reject or be slow: an implementation
 * that cannot reach its store answers from memory.
 */
export interface HostState {
  /** Is called before each request. `key` may contain credentials, so a shared store must hash it. */
  getBackoff(key: string): Backoff | undefined | Promise<Backoff | undefined>
  /** Starts a backoff, unless one that ends later is already in force. */
  setBackoff(key: string, backoff: Backoff): void | Promise<void>
  /**
   * Returns the milliseconds until the host's next request may be sent. If that is at most `maxWait`, the request is
   * reserved for the caller, and the one after it may be sent `interval` milliseconds later.
   */
  reserve(host: string, interval: number, maxWait: number): number | Promise<number>
}

const MAX_BYTES = 4 * 1024 * 1024

/** Creates the host state of a single process. */
export function memoryHostState(): HostState {
  const backoffs = createTtlCache<number>(MAX_BYTES)
  const reservations = createTtlCache<true>(MAX_BYTES)
  return {
    getBackoff(key) {
      const status = backoffs.get(key)
      return status ? { status, milliseconds: backoffs.getRemainingTTL(key) } : undefined
    },
    setBackoff(key, { status, milliseconds }) {
      if (milliseconds > Math.max(0, backoffs.getRemainingTTL(key))) backoffs.set(key, status, { ttl: milliseconds })
    },
    reserve(host, interval, maxWait) {
      const wait = Math.max(0, reservations.getRemainingTTL(host))
      if (wait <= maxWait) reservations.set(host, true, { ttl: wait + interval })
      return wait
    },
  }
}

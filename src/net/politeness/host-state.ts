import { Expiring } from '../expiring.ts'

/** A site has asked to be left alone. */
export interface Backoff {
  /** What it answered: 429, or 503. */
  status: number
  /** How much longer. */
  milliseconds: number
}

/**
 * Where holds and turns are noted, for all the previews that share it. Times are spans, so that no two clocks need
 * agree. No method may reject or be slow: one that cannot reach its store answers from memory.
 */
export interface HostState {
  /** Asked before each request. `key` names a site and who asks, credentials included: store only a digest of it. */
  getBackoff(key: string): Backoff | undefined | Promise<Backoff | undefined>
  /** A hold that ends later stays as it is. */
  setBackoff(key: string, hold: Backoff): void | Promise<void>
  /**
   * Gives the milliseconds until a site's next free turn. If that is within `patience` the turn is taken, and the
   * next is free `gap` milliseconds after it.
   */
  reserve(site: string, gap: number, patience: number): number | Promise<number>
}

const MAX_SIZE = 4 * 1024 * 1024

/** The ledger of one process. */
export function memoryHostState(): HostState {
  const holds = new Expiring<number>(MAX_SIZE)
  const busy = new Expiring<true>(MAX_SIZE)
  return {
    getBackoff(key) {
      const status = holds.get(key)
      return status ? { status, milliseconds: holds.timeLeft(key) } : undefined
    },
    setBackoff(key, { status, milliseconds }) {
      if (milliseconds > holds.timeLeft(key)) holds.set(key, status, milliseconds)
    },
    reserve(site, gap, patience) {
      const wait = busy.timeLeft(site)
      if (wait <= patience) busy.set(site, true, wait + gap)
      return wait
    },
  }
}

/** For calls that know nothing of each other: it paces, since that is asked for, and holds nothing. */
export const pacingLedger = (): HostState => ({
  ...memoryHostState(),
  getBackoff: () => undefined,
  setBackoff: () => {},
})

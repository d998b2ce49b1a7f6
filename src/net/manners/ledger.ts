import { Expiring } from '../expiring.ts'

/** A site has asked to be left alone. */
export interface Hold {
  /** What it answered: 429, or 503. */
  status: number
  /** How much longer. */
  milliseconds: number
}

/**
 * Where holds and turns are noted, for all the previews that share it. Times are spans, so that no two clocks need
 * agree. No method may reject or be slow: one that cannot reach its store answers from memory.
 */
export interface SiteLedger {
  /** Asked before each request. `key` names a site and who asks, credentials included: store only a digest of it. */
  heldFor(key: string): Hold | undefined | Promise<Hold | undefined>
  /** A hold that ends later stays as it is. */
  hold(key: string, hold: Hold): void | Promise<void>
  /**
   * Gives the milliseconds until a site's next free turn. If that is within `patience` the turn is taken, and the
   * next is free `gap` milliseconds after it.
   */
  book(site: string, gap: number, patience: number): number | Promise<number>
}

const MAX_SIZE = 4 * 1024 * 1024

/** The ledger of one process. */
export function memoryLedger(): SiteLedger {
  const holds = new Expiring<number>(MAX_SIZE)
  const busy = new Expiring<true>(MAX_SIZE)
  return {
    heldFor(key) {
      const status = holds.get(key)
      return status ? { status, milliseconds: holds.timeLeft(key) } : undefined
    },
    hold(key, { status, milliseconds }) {
      if (milliseconds > holds.timeLeft(key)) holds.set(key, status, milliseconds)
    },
    book(site, gap, patience) {
      const wait = busy.timeLeft(site)
      if (wait <= patience) busy.set(site, true, wait + gap)
      return wait
    },
  }
}

/** For calls that know nothing of each other: it paces, since that is asked for, and holds nothing. */
export const pacingLedger = (): SiteLedger => ({ ...memoryLedger(), heldFor: () => undefined, hold: () => {} })

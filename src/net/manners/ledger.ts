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

const MAX_ENTRIES = 10_000

/** Entries that each end at some time. Past the bound, the oldest go. */
class Endings<Entry extends { endsAt: number }> {
  readonly #entries = new Map<string, Entry>()

  get(key: string): Entry | undefined {
    const entry = this.#entries.get(key)
    if (!entry || entry.endsAt > Date.now()) return entry
    this.#entries.delete(key)
    return undefined
  }

  set(key: string, entry: Entry): void {
    this.#entries.delete(key)
    this.#entries.set(key, entry)
    for (const [oldest, { endsAt }] of this.#entries) {
      if (this.#entries.size <= MAX_ENTRIES && endsAt > Date.now()) break
      this.#entries.delete(oldest)
    }
  }
}

/** The ledger of one process. */
export function memoryLedger(): SiteLedger {
  const holds = new Endings<{ status: number; endsAt: number }>()
  const turns = new Endings<{ endsAt: number }>()
  return {
    heldFor(key) {
      const held = holds.get(key)
      return held && { status: held.status, milliseconds: held.endsAt - Date.now() }
    },
    hold(key, { status, milliseconds }) {
      const endsAt = Date.now() + milliseconds
      if (endsAt > (holds.get(key)?.endsAt ?? 0)) holds.set(key, { status, endsAt })
    },
    book(site, gap, patience) {
      const now = Date.now()
      const turn = turns.get(site)?.endsAt ?? now
      if (turn - now <= patience) turns.set(site, { endsAt: turn + gap })
      return turn - now
    },
  }
}

/** For calls that know nothing of each other: it paces, since that is asked for, and holds nothing. */
export const pacingLedger = (): SiteLedger => ({ ...memoryLedger(), heldFor: () => undefined, hold: () => {} })

import { hash } from 'node:crypto'

/**
 * A compact set of links. It stores 64 bits of each link's SHA-256 digest in an open-addressing hash table, instead of
 * the link itself, so a million links take 16 MB.
 */
export class LinkSet {
  #slots = new BigUint64Array(1024)
  #size = 0

  has(link: string): boolean {
    return this.#slots[this.#slotOf(digestOf(link))] !== 0n
  }

  /** Returns `false` if the link was already in the set. */
  add(link: string): boolean {
    const digest = digestOf(link)
    const slot = this.#slotOf(digest)
    if (this.#slots[slot] !== 0n) return false
    this.#slots[slot] = digest
    if (++this.#size > this.#slots.length * 0.75) this.#grow()
    return true
  }

  /** Finds the slot that holds the digest, or the empty slot where it belongs, by linear probing. */
  #slotOf(digest: bigint): number {
    const last = this.#slots.length - 1
    let slot = Number(digest >> 33n) & last
    while (this.#slots[slot] !== 0n && this.#slots[slot] !== digest) slot = (slot + 1) & last
    return slot
  }

  #grow(): void {
    const old = this.#slots
    this.#slots = new BigUint64Array(old.length * 2)
    for (const digest of old) if (digest !== 0n) this.#slots[this.#slotOf(digest)] = digest
  }
}

/** The lowest bit is always set, because zero marks an empty slot. */
const digestOf = (link: string): bigint => BigInt(`0x${hash('sha256', link).slice(0, 16)}`) | 1n

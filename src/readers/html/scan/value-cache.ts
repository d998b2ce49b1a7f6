import type { PageSource } from './source.ts'

const SLOTS = 256
/** The multiplier of Fibonacci hashing: an odd number close to 2³² divided by the golden ratio. */
const MIXER = 0x9e3779b1

type ValueParser = (bytes: Uint8Array, start: number, end: number) => number

/**
 * Memoizes the parsing of attribute values, because a page repeats the same class names hundreds of times.
 *
 * Parsing reads one byte at a time, while the hash here reads four, so a hit is much cheaper. The cache is
 * direct-mapped: the hash's top 8 bits choose the slot, and a new value replaces the old one. Only the 32-bit hashes
 * are compared, so a rare collision returns another value's result.
 */
export class ValueCache {
  readonly #source: PageSource
  readonly #parse: ValueParser
  readonly #hashes: number[] = new Array(SLOTS).fill(0)
  readonly #results: number[] = new Array(SLOTS).fill(0)

  constructor(source: PageSource, parse: ValueParser) {
    this.#source = source
    this.#parse = parse
  }

  get(start: number, end: number): number {
    const { bytes, view } = this.#source
    if (end - start < 4) return this.#parse(bytes, start, end)
    let hash = view.getInt32(end - 4, true) ^ Math.imul(end - start, MIXER)
    for (let at = start; at < end - 4; at += 4) {
      hash = Math.imul(hash, MIXER)
      hash = (hash >>> 15) ^ hash ^ view.getInt32(at, true)
    }
    hash = Math.imul(hash, MIXER)
    const slot = hash >>> 24
    if (this.#hashes[slot] !== hash) {
      this.#hashes[slot] = hash
      this.#results[slot] = this.#parse(bytes, start, end)
    }
    return this.#results[slot] as number
  }
}

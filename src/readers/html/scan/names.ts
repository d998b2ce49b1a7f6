// Tag, attribute and class names are compared by a hash that is computed straight from the bytes. A page has thousands
// of names, and this avoids allocating a string for each. The hash has 30 bits so that V8 keeps it as a small integer.

/** Adds one byte to a hash. Setting bit 0x20 makes the hash case-insensitive for ASCII letters. */
export const addToHash = (hash: number, byte: number): number => (Math.imul(hash, 131) + (byte | 0x20)) & 0x3fffffff

export const hashOf = (name: string): number =>
  [...name].reduce((hash, letter) => addToHash(hash, letter.charCodeAt(0)), 0)

export function hashOfBytes(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0
  for (let at = start; at < end; at++) hash = addToHash(hash, bytes[at] as number)
  return hash
}

/**
 * Maps name hashes to numbers. It is a hash table with linear probing, stored as (hash, value) pairs in one typed
 * array. It is at most a quarter full, so most lookups take one probe, which is several times faster than a `Map`.
 */
export class NameTable {
  readonly #mask: number
  readonly #slots: Int32Array

  constructor(values: ReadonlyMap<string, number>) {
    const size = 2 ** Math.ceil(Math.log2(values.size * 4))
    this.#mask = size - 1
    this.#slots = new Int32Array(size * 2)
    for (const [name, value] of values) this.#slots.set([hashOf(name), value], this.#slotFor(hashOf(name)))
  }

  /** Returns 0 for a name that is not in the table. */
  get(hash: number): number {
    return this.#slots[this.#slotFor(hash) + 1] as number
  }

  #slotFor(hash: number): number {
    let index = (hash ^ (hash >> 11)) & this.#mask
    while (this.#slots[index * 2] !== hash && this.#slots[index * 2] !== 0) index = (index + 1) & this.#mask
    return index * 2
  }
}

/** The name hashes of the attributes that readers look up. */
export const Attribute = {
  action: hashOf('action'),
  alt: hashOf('alt'),
  amp: hashOf('amp'),
  /** AMP allows `⚡` in place of `amp`. */
  bolt: hashOfBytes(Uint8Array.of(0xe2, 0x9a, 0xa1), 0, 3),
  autoplay: hashOf('autoplay'),
  charset: hashOf('charset'),
  class: hashOf('class'),
  content: hashOf('content'),
  controls: hashOf('controls'),
  datetime: hashOf('datetime'),
  height: hashOf('height'),
  hidden: hashOf('hidden'),
  href: hashOf('href'),
  httpEquiv: hashOf('http-equiv'),
  id: hashOf('id'),
  itemprop: hashOf('itemprop'),
  itemscope: hashOf('itemscope'),
  itemtype: hashOf('itemtype'),
  lang: hashOf('lang'),
  name: hashOf('name'),
  poster: hashOf('poster'),
  property: hashOf('property'),
  rel: hashOf('rel'),
  role: hashOf('role'),
  sizes: hashOf('sizes'),
  src: hashOf('src'),
  style: hashOf('style'),
  testId: hashOf('data-testid'),
  title: hashOf('title'),
  type: hashOf('type'),
  value: hashOf('value'),
  width: hashOf('width'),
  xmlLang: hashOf('xml:lang'),
} as const

import { addToHash } from './names.ts'
import { indexOfByte, type PageSource, Slice } from './source.ts'

const MAX_ATTRIBUTES = 256
/** Longer than any value that a field accepts. A value is decoded in one step, during which nothing else runs. */
const MAX_VALUE_BYTES = 512 * 1024
const MAX_REPAIRED_BYTES = 4096
const ONLY_ATTRIBUTES = /^(?:\s+[\w:-]+(?:=(?:"[^"]*"|'[^']*'|[^\s"']+))?)*\s*\/?\s*$/
const SLASH = 0x2f
const EQUALS = 0x3d
const GREATER = 0x3e

export const isSpace = (byte: number): boolean =>
  byte <= 0x20 && (byte === 0x20 || byte === 0x0a || byte === 0x09 || byte === 0x0d || byte === 0x0c)

export const endsName = (byte: number): boolean =>
  byte <= GREATER && (byte === GREATER || byte === SLASH || isSpace(byte))

/** Whether the bytes at `start` spell `word`, which is in lower case. */
export function matchesAt(bytes: Uint8Array, start: number, word: string): boolean {
  if (start + word.length > bytes.length) return false
  for (let index = 0; index < word.length; index++) {
    const byte = bytes[start + index] as number
    if ((byte > 0x40 && byte < 0x5b ? byte | 0x20 : byte) !== word.charCodeAt(index)) return false
  }
  return true
}

/** Whether `word`, which is in lower case, stands anywhere between two positions. */
export function containsWord(bytes: Uint8Array, start: number, end: number, word: string): boolean {
  const first = word.charCodeAt(0)
  for (let at = start; at <= end - word.length; at++) {
    if (((bytes[at] as number) | 0x20) === first && matchesAt(bytes, at, word)) return true
  }
  return false
}

/** The tag that the scanner stands on. It only notes where attributes lie, and is reused for the next tag. */
export class Tag {
  readonly source: PageSource
  /** The hash of its name. */
  name = 0
  selfClosing = false
  /** For each attribute: the hash of its name, and where its value starts and ends. */
  readonly names: number[] = []
  readonly starts: number[] = []
  readonly ends: number[] = []
  count = 0
  /** Where its name begins. */
  start = 0
  #end = 0

  constructor(source: PageSource) {
    this.source = source
  }

  /** Reads the tag whose name begins at `start`. Gives the position after it, or -1 if it is not all there yet. */
  read(bytes: Uint8Array, start: number): number {
    const { length } = bytes
    let at = start
    let name = 0
    for (; at < length && !endsName(bytes[at] as number); at++) name = addToHash(name, bytes[at] as number)
    this.name = name
    this.start = start
    this.count = 0
    this.selfClosing = false

    while (at < length) {
      const byte = bytes[at] as number
      this.#end = at
      if (byte === GREATER) return at + 1
      this.selfClosing = byte === SLASH
      at = endsName(byte) ? at + 1 : this.#readAttribute(bytes, at)
    }
    return -1
  }

  has(attribute: number): boolean {
    return this.#indexOf(attribute) >= 0
  }

  /** An attribute's value, decoded and trimmed. An empty one counts as missing. */
  text(attribute: number): string | undefined {
    const index = this.#indexOf(attribute)
    return index < 0
      ? undefined
      : this.source.attribute(this.starts[index] as number, this.ends[index] as number) || undefined
  }

  /** As `text`, but whole where a template has left the quotes inside it unescaped. */
  textWithQuotes(attribute: number): string | undefined {
    const index = this.#indexOf(attribute)
    const [start = 0, end = 0] = [this.starts[index], this.ends[index]]
    // What follows the stray quote is read as attributes with no value.
    const isCut = index >= 0 && index + 1 < this.count && this.starts[index + 1] === this.ends[index + 1]
    const quote = this.source.bytes[end]
    if (!isCut || quote !== this.source.bytes[start - 1] || this.#end - start > MAX_REPAIRED_BYTES)
      return this.text(attribute)
    const rest = new Slice(this.source, end + 1, this.#end).ascii
    for (let at = end + 1; at < this.#end && !ONLY_ATTRIBUTES.test(rest); at++) {
      const isLast = this.source.bytes[at] === quote && ONLY_ATTRIBUTES.test(this.source.decode(at + 1, this.#end))
      if (isLast && at > end + 1) return this.source.attribute(start, at)
    }
    return this.text(attribute)
  }

  /** An attribute's value, left for later. An empty one counts as missing. */
  slice(attribute: number): Slice | undefined {
    const index = this.#indexOf(attribute)
    if (index < 0 || this.starts[index] === this.ends[index]) return undefined
    return new Slice(this.source, this.starts[index] as number, this.ends[index] as number)
  }

  /** The first of these attributes that has a value. */
  firstOf(attributes: readonly number[]): Slice | undefined {
    for (const attribute of attributes) {
      const value = this.slice(attribute)
      if (value) return value
    }
    return undefined
  }

  /** Whether an attribute's value holds `word`, in any case. */
  contains(attribute: number, word: string): boolean {
    const index = this.#indexOf(attribute)
    return index >= 0 && containsWord(this.source.bytes, this.starts[index] as number, this.ends[index] as number, word)
  }

  #indexOf(attribute: number): number {
    for (let index = 0; index < this.count; index++) if (this.names[index] === attribute) return index
    return -1
  }

  #readAttribute(bytes: Uint8Array, nameStart: number): number {
    const { length } = bytes
    let name = addToHash(0, bytes[nameStart] as number)
    let at = nameStart + 1
    for (; at < length; at++) {
      const byte = bytes[at] as number
      if (byte === EQUALS || endsName(byte)) break
      name = addToHash(name, byte)
    }
    while (at < length && isSpace(bytes[at] as number)) at++
    let start = at
    let end = at

    if (at < length && bytes[at] === EQUALS) {
      do at++
      while (at < length && isSpace(bytes[at] as number))
      if (at === length) return length
      const quote = bytes[at] as number
      if (quote === 0x22 || quote === 0x27) {
        start = at + 1
        end = indexOfByte(bytes, quote, start)
        if (end < 0) return length
        at = end + 1
      } else {
        start = at
        while (at < length && bytes[at] !== GREATER && !isSpace(bytes[at] as number)) at++
        end = at
      }
    }

    if (this.count < MAX_ATTRIBUTES) {
      this.names[this.count] = name
      this.starts[this.count] = start
      this.ends[this.count++] = Math.min(end, start + MAX_VALUE_BYTES)
    }
    return at
  }
}

/** Reads once more a tag that the scanner has passed. */
export function readTagAt(source: PageSource, start: number): Tag {
  const tag = new Tag(source)
  tag.read(source.bytes, start)
  return tag
}

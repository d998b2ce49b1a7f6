import { addToHash } from './names.ts'
import { indexOfByte, type PageSource, Slice } from './source.ts'

const MAX_ATTRIBUTES = 256
/**
 * Attribute values are truncated to this length, because decoding one blocks the event loop. No field accepts a longer
 * value.
 */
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

/** Whether the bytes at `start` spell `word`, ignoring case. `word` must be in lower case. */
export function matchesAt(bytes: Uint8Array, start: number, word: string): boolean {
  if (start + word.length > bytes.length) return false
  for (let index = 0; index < word.length; index++) {
    const byte = bytes[start + index] as number
    if ((byte > 0x40 && byte < 0x5b ? byte | 0x20 : byte) !== word.charCodeAt(index)) return false
  }
  return true
}

/** Whether `word` occurs between two positions, ignoring case. `word` must be in lower case. */
export function containsWord(bytes: Uint8Array, start: number, end: number, word: string): boolean {
  const first = word.charCodeAt(0)
  for (let at = start; at <= end - word.length; at++) {
    if (((bytes[at] as number) | 0x20) === first && matchesAt(bytes, at, word)) return true
  }
  return false
}

/**
 * The scanner's current tag. To avoid allocations, it stores only the positions of its attributes, and the same object
 * is reused for the next tag.
 */
export class Tag {
  readonly source: PageSource
  /** The hash of the tag name. */
  name = 0
  selfClosing = false
  /** These parallel arrays hold each attribute's name hash, and the start and end of its value. */
  readonly names: number[] = []
  readonly starts: number[] = []
  readonly ends: number[] = []
  count = 0
  /** The position of the tag name. */
  start = 0
  #end = 0

  constructor(source: PageSource) {
    this.source = source
  }

  /** Reads the tag whose name begins at `start`. Returns the position after it, or -1 if it is incomplete. */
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

  /** Returns an attribute's value, decoded and trimmed. An empty value counts as missing. */
  text(attribute: number): string | undefined {
    const index = this.#indexOf(attribute)
    return index < 0
      ? undefined
      : this.source.attribute(this.starts[index] as number, this.ends[index] as number) || undefined
  }

  /** Like `text`, but recovers the whole value if a template left quotes inside it unescaped. */
  textWithQuotes(attribute: number): string | undefined {
    const index = this.#indexOf(attribute)
    const [start = 0, end = 0] = [this.starts[index], this.ends[index]]
    // The tokenizer reads the words after a stray quote as attributes without values.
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

  /** Returns an attribute's value without decoding it. An empty value counts as missing. */
  slice(attribute: number): Slice | undefined {
    const index = this.#indexOf(attribute)
    if (index < 0 || this.starts[index] === this.ends[index]) return undefined
    return new Slice(this.source, this.starts[index] as number, this.ends[index] as number)
  }

  /** Returns the first non-empty value among these attributes. */
  firstOf(attributes: readonly number[]): Slice | undefined {
    for (const attribute of attributes) {
      const value = this.slice(attribute)
      if (value) return value
    }
    return undefined
  }

  /** Whether an attribute's value contains `word`, ignoring case. */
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

/** Parses a tag again after the scanner has moved past it. */
export function readTagAt(source: PageSource, start: number): Tag {
  const tag = new Tag(source)
  tag.read(source.bytes, start)
  return tag
}

import { decodeHTML, decodeHTMLAttribute } from 'entities/decode'

// Node's Buffer searches and decodes several times faster than a plain Uint8Array.
const NodeBuffer = (globalThis as { Buffer?: typeof Buffer }).Buffer
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true })
/** A native `indexOf` has a fixed cost for each call, so a plain loop is faster for this many bytes. */
const NEARBY = 48

function view(buffer: ArrayBufferLike, offset: number, length: number): Uint8Array {
  return NodeBuffer ? NodeBuffer.from(buffer, offset, length) : new Uint8Array(buffer, offset, length)
}

/** Returns the position of a byte, or -1. */
export function indexOfByte(bytes: Uint8Array, byte: number, from: number): number {
  const near = Math.min(from + NEARBY, bytes.length)
  for (let at = from; at < near; at++) if (bytes[at] === byte) return at
  return near < bytes.length ? bytes.indexOf(byte, near) : -1
}

/** The page's UTF-8 bytes received so far. Readers store positions in it and decode only the ranges they use. */
export class PageSource {
  bytes: Uint8Array = view(new ArrayBuffer(0), 0, 0)
  view: DataView = new DataView(this.bytes.buffer)
  /** The size of the buffer that `bytes` can grow into. It is 0 while `bytes` is a view of the caller's memory. */
  #capacity = 0

  append(piece: Uint8Array): void {
    if (piece.length === 0) return
    const { buffer, byteOffset, length } = this.bytes
    const total = length + piece.length
    // Adjacent chunks of one buffer, such as a page that is already in memory, are joined without a copy.
    if (length === 0) this.bytes = view(piece.buffer, piece.byteOffset, total)
    else if (piece.buffer === buffer && piece.byteOffset === byteOffset + length)
      this.bytes = view(buffer, byteOffset, total)
    else {
      const earlier = this.bytes
      const fits = total <= this.#capacity
      if (!fits) this.#capacity = total * 2
      this.bytes = view(fits ? buffer : new ArrayBuffer(this.#capacity), 0, total)
      if (!fits) this.bytes.set(earlier)
      this.bytes.set(piece, length)
    }
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, total)
  }

  decode(start = 0, end = this.bytes.length): string {
    return NodeBuffer
      ? (this.bytes as Buffer).toString('utf8', start, end)
      : utf8.decode(this.bytes.subarray(start, end))
  }

  text(start: number, end: number): string {
    const text = this.decode(start, end)
    return text.includes('&') ? decodeHTML(text) : text
  }

  attribute(start: number, end: number): string {
    const text = this.decode(start, end)
    return (text.includes('&') ? decodeHTMLAttribute(text) : text).trim()
  }
}

/** A byte range of the page that is decoded only on demand. */
export class Slice {
  readonly source: PageSource
  readonly start: number
  readonly end: number

  constructor(source: PageSource, start: number, end: number) {
    this.source = source
    this.start = start
    this.end = end
  }

  get length(): number {
    return this.end - this.start
  }

  /** The text with its character references left as they are, as a script needs. */
  get verbatim(): string {
    return this.source.decode(this.start, this.end)
  }

  /**
   * The text for matching ASCII patterns. It is decoded as Latin-1, which is much cheaper than UTF-8, so non-ASCII
   * characters may be garbled.
   */
  get ascii(): string {
    return NodeBuffer ? (this.source.bytes as Buffer).toString('latin1', this.start, this.end) : this.verbatim
  }

  /** The text as an attribute value: trimmed, with its character references decoded. */
  get value(): string {
    return this.source.attribute(this.start, this.end)
  }
}

import { decodeHTML, decodeHTMLAttribute } from 'entities/decode'

// Node's Buffer searches and decodes several times faster than a plain Uint8Array.
const NodeBuffer = (globalThis as { Buffer?: typeof Buffer }).Buffer
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true })
/** Within this many bytes, a loop finds a byte sooner than a native call returns. */
const NEARBY = 48

function view(buffer: ArrayBufferLike, offset: number, length: number): Uint8Array {
  return NodeBuffer ? NodeBuffer.from(buffer, offset, length) : new Uint8Array(buffer, offset, length)
}

/** The position of a byte, or -1. */
export function indexOfByte(bytes: Uint8Array, byte: number, from: number): number {
  const near = Math.min(from + NEARBY, bytes.length)
  for (let at = from; at < near; at++) if (bytes[at] === byte) return at
  return near < bytes.length ? bytes.indexOf(byte, near) : -1
}

/** The page's UTF-8 so far. Readers note positions in it, and only the little that is kept is ever decoded. */
export class PageSource {
  bytes: Uint8Array = view(new ArrayBuffer(0), 0, 0)
  view: DataView = new DataView(this.bytes.buffer)
  /** The room that `bytes` may grow into. None while it is a view of the caller's memory. */
  #capacity = 0

  append(piece: Uint8Array): void {
    if (piece.length === 0) return
    const { buffer, byteOffset, length } = this.bytes
    const total = length + piece.length
    // Pieces cut from one buffer, as a page in memory is, are joined again without a copy.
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

/** A part of the page that is decoded if it is ever wanted. */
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

  /** As it stands, as a script does. */
  get verbatim(): string {
    return this.source.decode(this.start, this.end)
  }

  /** For matching patterns in ASCII, and much cheaper than `verbatim`. Other characters may come out garbled. */
  get ascii(): string {
    return NodeBuffer ? (this.source.bytes as Buffer).toString('latin1', this.start, this.end) : this.verbatim
  }

  /** As an attribute's value. */
  get value(): string {
    return this.source.attribute(this.start, this.end)
  }
}

import { joinBytes, readUpTo } from '../../../model/bytes.ts'
import type { Resource } from '../../../model/resource.ts'
import { cutOff, OutOfReach } from './failures.ts'

/** A file up to this size is read whole: that costs less than a second request. */
export const SMALL_FILE = 64 * 1024
/** The least that a range asks for, since what is wanted next mostly lies close by. */
export const BLOCK = 16 * 1024
/** The body may come in many parts, so more than this is asked for in one range. */
const LONG_READ = 256 * 1024
const MAX_RANGES = 40
/** Bounds the work on a file made of countless tiny parts. */
const MAX_READS = 20_000

/**
 * A file's bytes at any offset, within a budget. They come from the open body while that is near, and by ranges
 * otherwise. Only what is taken from a piece counts, so the result does not depend on how the bytes arrive.
 */
export class FileBytes {
  /** Of the whole file, once it is known. */
  size: number | undefined
  budget = 0
  /** False once it has turned out that the file can only be read from its start. */
  takesRanges: boolean
  /** Why the body ended before its time. */
  failure: unknown

  readonly #resource: Resource
  readonly #maxBytes: number
  readonly #spans: { start: number; bytes: Uint8Array }[] = []
  #head: Uint8Array = new Uint8Array()
  #headLength = 0
  #unused: Uint8Array = new Uint8Array()
  #isStreaming = true
  #spent = 0
  #reads = 0

  constructor(resource: Resource, maxBytes: number) {
    this.#resource = resource
    this.size = resource.size
    this.#maxBytes = maxBytes
    this.takesRanges = resource.openRange !== undefined && resource.headers.get('accept-ranges') !== 'none'
  }

  /** The start of the file, as far as it has been read. */
  get head(): Uint8Array {
    return this.#head.subarray(0, this.#headLength)
  }

  get isWhole(): boolean {
    return this.#headLength === this.size
  }

  /** What `maxBytes` still allows. */
  get spare(): number {
    return this.#maxBytes - this.#spent
  }

  /** Raises the budget, but never above `maxBytes`. */
  allow(more: number): void {
    this.budget = Math.min(this.#maxBytes, this.budget + more)
  }

  /** Reads on from the start, up to `length` bytes, the budget or a failure. */
  async start(length: number): Promise<Uint8Array> {
    await this.#stream(Math.min(length, this.#headLength + this.budget - this.#spent))
    return this.head.subarray(0, length)
  }

  /** Gives fewer bytes only at the end of the file. */
  async upTo(start: number, length: number): Promise<Uint8Array> {
    if (!Number.isSafeInteger(start + length) || start < 0 || length < 0) throw new RangeError('No such offset')
    if (++this.#reads > MAX_READS) throw new OutOfReach()
    const end = Math.min(start + length, this.size ?? Number.POSITIVE_INFINITY)
    if (end <= start) return new Uint8Array()
    if (end <= this.#headLength) return this.#head.subarray(start, end)
    const isNear = this.#isStreaming && start <= this.#headLength + BLOCK * 2 && end <= this.#headLength + LONG_READ
    const ranged = isNear ? undefined : await this.#fromRanges(start, end)
    if (ranged) return ranged

    if (!this.#isStreaming || this.#spent + end - this.#headLength > this.budget) throw this.failure ?? new OutOfReach()
    await this.#stream(end)
    if (this.#headLength < end && this.failure) throw this.failure
    return this.head.subarray(start, end)
  }

  async exactly(start: number, length: number): Promise<Uint8Array> {
    this.mustReach(start + length)
    const bytes = await this.upTo(start, length)
    if (bytes.length < length) throw cutOff()
    return bytes
  }

  /** The last `length` bytes, or all there are. */
  async tail(length: number): Promise<Uint8Array> {
    await this.learnSize()
    if (this.size === undefined) await this.start(this.budget)
    if (this.size === undefined) throw this.failure ?? new OutOfReach()
    return this.upTo(Math.max(0, this.size - length), length)
  }

  /** As `tail`, but nothing where the way there is through the whole file. */
  async cheapTail(length: number): Promise<Uint8Array | undefined> {
    if (this.size === undefined) return undefined
    const start = Math.max(0, this.size - length)
    return start <= this.#headLength ? this.upTo(start, length) : this.#fromRanges(start, this.size)
  }

  /** Throws if the file is known to end before `offset`. */
  mustReach(offset: number): void {
    if (this.size !== undefined && offset > this.size) throw cutOff()
  }

  /** A compressed or chunked reply does not tell its size, but the reply to a range does. */
  async learnSize(): Promise<void> {
    if (this.size !== undefined || this.failure || !this.takesRanges) return
    const source = await this.#resource.openRange?.(0, 1).catch(() => undefined)
    source?.cancel()
    this.size = source?.size
    this.takesRanges = source !== undefined
  }

  async #stream(end: number): Promise<void> {
    if (end > this.#head.length) {
      const grown = new Uint8Array(Math.max(end, this.#head.length * 2))
      grown.set(this.head)
      this.#head = grown
    }
    while (this.#isStreaming && this.#headLength < end) {
      if (this.#unused.length === 0) await this.#pull()
      const taken = this.#unused.subarray(0, end - this.#headLength)
      this.#head.set(taken, this.#headLength)
      this.#unused = this.#unused.subarray(taken.length)
      this.#headLength += taken.length
      this.#spent += taken.length
    }
  }

  async #pull(): Promise<void> {
    try {
      const piece = await this.#resource.body.read()
      if (piece) this.#unused = piece
      else this.size = this.#headLength
      this.#isStreaming = piece !== undefined
    } catch (error) {
      this.failure = error
      this.#isStreaming = false
    }
  }

  async #fromRanges(start: number, end: number): Promise<Uint8Array | undefined> {
    const pieces: Uint8Array[] = []
    for (let at = start; at < end; ) {
      const span =
        this.#spans.find((each) => each.start <= at && at < each.start + each.bytes.length) ??
        (await this.#fetch(at, end))
      if (!span) return undefined
      const piece = span.bytes.subarray(at - span.start, end - span.start)
      if (span.bytes.length === 0) break
      pieces.push(piece)
      at += piece.length
    }
    return joinBytes(pieces)
  }

  async #fetch(from: number, to: number): Promise<{ start: number; bytes: Uint8Array } | undefined> {
    if (!this.takesRanges) return undefined
    const left = this.budget - this.#spent
    if (to - from > left || this.#spans.length >= MAX_RANGES) throw new OutOfReach()
    const length = Math.min(Math.max(to - from, BLOCK), left)
    const end = Math.min(from + length, this.size ?? Number.POSITIVE_INFINITY)
    // At the end of a file, what is wanted next lies before.
    const early = Math.max(0, end - length)
    // A server may send less than it is asked for (RFC 9110, 15.3.7), so the same range is not asked for twice.
    const start = this.#spans.some((span) => span.start === early) ? from : early

    const source = await this.#resource.openRange?.(start, end)
    this.takesRanges = source !== undefined
    if (!source) return undefined
    this.#isStreaming = false
    this.#resource.body.cancel()
    const span = { start, bytes: (await readUpTo(source, end - start)).bytes }
    this.#spent += span.bytes.length
    this.#spans.push(span)
    return span
  }
}

import { joinBytes, readUpTo } from '../../../model/bytes.ts'
import type { Resource } from '../../../model/resource.ts'
import { ReadLimitError, truncatedError } from './errors.ts'

/** A file up to this size is read whole, because that costs less than a second request. */
export const SMALL_FILE_BYTES = 64 * 1024
/** The minimum size of a range request. The next read is usually nearby, so this saves requests. */
export const BLOCK_BYTES = 16 * 1024
/** A larger read uses one range request, because the open body may itself arrive in many parts. */
const MAX_STREAMED_READ = 256 * 1024
const MAX_RANGES = 40
/** This bounds the work on a file that consists of countless tiny parts. */
const MAX_READS = 20_000

/**
 * Gives random access to a file within a byte budget. Nearby offsets are read from the open response body, and distant
 * ones with range requests. The budget counts only the bytes consumed from each chunk of the body, so the result does
 * not depend on how the body is chunked.
 */
export class FileBytes {
  /** The size of the whole file, once it is known. */
  size: number | undefined
  budget = 0
  /** This becomes false when the source turns out not to support range requests. */
  supportsRanges: boolean
  /** The error that ended the body early, if any. */
  streamError: unknown

  readonly #resource: Resource
  readonly #maxBytes: number
  readonly #ranges: { start: number; bytes: Uint8Array }[] = []
  #head: Uint8Array = new Uint8Array()
  #headLength = 0
  #pending: Uint8Array = new Uint8Array()
  #isStreaming = true
  #bytesRead = 0
  #reads = 0

  constructor(resource: Resource, maxBytes: number) {
    this.#resource = resource
    this.size = resource.size
    this.#maxBytes = maxBytes
    this.supportsRanges = resource.openRange !== undefined && resource.headers.get('accept-ranges') !== 'none'
  }

  /** The bytes read so far from the start of the file. */
  get head(): Uint8Array {
    return this.#head.subarray(0, this.#headLength)
  }

  get isFullyRead(): boolean {
    return this.#headLength === this.size
  }

  /** The number of bytes that `maxBytes` still allows. */
  get remainingBytes(): number {
    return this.#maxBytes - this.#bytesRead
  }

  /** Raises the budget, but never above `maxBytes`. */
  raiseBudget(more: number): void {
    this.budget = Math.min(this.#maxBytes, this.budget + more)
  }

  /** Returns the first `length` bytes, or fewer if the file ends, the budget runs out or the body fails. */
  async readHead(length: number): Promise<Uint8Array> {
    await this.#stream(Math.min(length, this.#headLength + this.budget - this.#bytesRead))
    return this.head.subarray(0, length)
  }

  /** Raises the budget to `maxBytes`, and streams the whole file unless it is known to be larger than that. */
  async readWholeIfAllowed(): Promise<void> {
    this.raiseBudget(Number.POSITIVE_INFINITY)
    if ((this.size ?? 0) <= this.budget) await this.readHead(this.size ?? this.budget)
  }

  /** Returns fewer than `length` bytes only at the end of the file. */
  async readUpTo(start: number, length: number): Promise<Uint8Array> {
    if (!Number.isSafeInteger(start + length) || start < 0 || length < 0)
      throw new RangeError('The offset or length is invalid.')
    if (++this.#reads > MAX_READS) throw new ReadLimitError()
    const end = Math.min(start + length, this.size ?? Number.POSITIVE_INFINITY)
    if (end <= start) return new Uint8Array()
    if (end <= this.#headLength) return this.#head.subarray(start, end)
    const isNear =
      this.#isStreaming && start <= this.#headLength + BLOCK_BYTES * 2 && end <= this.#headLength + MAX_STREAMED_READ
    const ranged = isNear ? undefined : await this.#readFromRanges(start, end)
    if (ranged) return ranged

    if (!this.#isStreaming || this.#bytesRead + end - this.#headLength > this.budget)
      throw this.streamError ?? new ReadLimitError()
    await this.#stream(end)
    if (this.#headLength < end && this.streamError) throw this.streamError
    return this.head.subarray(start, end)
  }

  async readExactly(start: number, length: number): Promise<Uint8Array> {
    this.requireLength(start + length)
    const bytes = await this.readUpTo(start, length)
    if (bytes.length < length) throw truncatedError()
    return bytes
  }

  /** Returns the last `length` bytes, or the whole file if it is shorter. */
  async readTail(length: number): Promise<Uint8Array> {
    await this.fetchSize()
    if (this.size === undefined) await this.readHead(this.budget)
    if (this.size === undefined) throw this.streamError ?? new ReadLimitError()
    return this.readUpTo(Math.max(0, this.size - length), length)
  }

  /** Like `readTail`, but returns undefined if reaching the end would mean streaming the whole file. */
  async readTailIfCheap(length: number): Promise<Uint8Array | undefined> {
    if (this.size === undefined) return undefined
    const start = Math.max(0, this.size - length)
    return start <= this.#headLength ? this.readUpTo(start, length) : this.#readFromRanges(start, this.size)
  }

  /** Throws if the file is known to end before `offset`. */
  requireLength(offset: number): void {
    if (this.size !== undefined && offset > this.size) throw truncatedError()
  }

  /** Finds the size with a one-byte range request, because a compressed or chunked response does not state it. */
  async fetchSize(): Promise<void> {
    if (this.size !== undefined || this.streamError || !this.supportsRanges) return
    const source = await this.#resource.openRange?.(0, 1).catch(() => undefined)
    source?.cancel()
    this.size = source?.size
    this.supportsRanges = source !== undefined
  }

  async #stream(end: number): Promise<void> {
    if (end > this.#head.length) {
      const grown = new Uint8Array(Math.max(end, this.#head.length * 2))
      grown.set(this.head)
      this.#head = grown
    }
    while (this.#isStreaming && this.#headLength < end) {
      if (this.#pending.length === 0) await this.#pull()
      const taken = this.#pending.subarray(0, end - this.#headLength)
      this.#head.set(taken, this.#headLength)
      this.#pending = this.#pending.subarray(taken.length)
      this.#headLength += taken.length
      this.#bytesRead += taken.length
    }
  }

  async #pull(): Promise<void> {
    try {
      const chunk = await this.#resource.body.read()
      if (chunk) this.#pending = chunk
      else this.size = this.#headLength
      this.#isStreaming = chunk !== undefined
    } catch (error) {
      this.streamError = error
      this.#isStreaming = false
    }
  }

  async #readFromRanges(start: number, end: number): Promise<Uint8Array | undefined> {
    const chunks: Uint8Array[] = []
    for (let at = start; at < end; ) {
      const range =
        this.#ranges.find((each) => each.start <= at && at < each.start + each.bytes.length) ??
        (await this.#fetchRange(at, end))
      if (!range) return undefined
      const chunk = range.bytes.subarray(at - range.start, end - range.start)
      if (range.bytes.length === 0) break
      chunks.push(chunk)
      at += chunk.length
    }
    return joinBytes(chunks)
  }

  async #fetchRange(from: number, to: number): Promise<{ start: number; bytes: Uint8Array } | undefined> {
    if (!this.supportsRanges) return undefined
    const left = this.budget - this.#bytesRead
    if (to - from > left || this.#ranges.length >= MAX_RANGES) throw new ReadLimitError()
    const length = Math.min(Math.max(to - from, BLOCK_BYTES), left)
    const end = Math.min(from + length, this.size ?? Number.POSITIVE_INFINITY)
    // Near the end of the file, the range is widened backwards, because the next read is likely to be earlier.
    const widenedStart = Math.max(0, end - length)
    // A server may send less than was requested (RFC 9110, section 15.3.7), so the same start is not tried twice.
    const start = this.#ranges.some((range) => range.start === widenedStart) ? from : widenedStart

    const source = await this.#resource.openRange?.(start, end)
    this.supportsRanges = source !== undefined
    if (!source) return undefined
    this.#isStreaming = false
    this.#resource.body.cancel()
    const range = { start, bytes: (await readUpTo(source, end - start)).bytes }
    this.#bytesRead += range.bytes.length
    this.#ranges.push(range)
    return range
  }
}

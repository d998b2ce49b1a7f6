import { joinBytes, readAtLeast, readUpTo } from '../../model/bytes.ts'
import { DescryError } from '../../model/errors.ts'
import type { RandomAccessFile } from '../../model/imaging.ts'
import type { ByteSource, Resource } from '../../model/resource.ts'
import type { Deadline } from '../../net/deadline.ts'
import { statusError } from '../../net/errors.ts'

const MIN_RANGE_BYTES = 128 * 1024
const MAX_RANGE_BYTES = 2 * 1024 * 1024
const MAX_REQUESTS = 200

type ReopenableResource = Pick<Resource, 'openRange' | 'reopen'>

/**
 * Gives a renderer random access to a file that was already read once, within a byte budget. Bytes are fetched on
 * demand and cached. It uses range requests if the source supports them, and otherwise reads from the start.
 */
export class RangeReader implements RandomAccessFile {
  /** The number of readable bytes. This is less than the file's size if the rest cannot be reached. */
  size = 0
  /** The fraction of the file that is readable, or undefined if the file's size is unknown. */
  availableFraction: number | undefined = 1
  /** The first read error. It is kept here because a renderer reports only that a read failed. */
  readError: unknown

  readonly #source: ReopenableResource
  readonly #budget: number
  readonly #ranges: { start: number; bytes: Uint8Array }[] = []
  #stream: ByteSource | undefined
  #bytesRead = 0
  #lastRead: Promise<unknown> = Promise.resolve()
  #isClosed = false

  constructor(source: ReopenableResource, budget: number) {
    this.#source = source
    this.#budget = budget
  }

  get overBudgetError(): DescryError {
    const cause = this.#stream ? ', since it can only be read from its start' : ''
    return new DescryError('too_large', `it takes more than ${this.#budget} bytes of the file${cause}. Raise maxBytes.`)
  }

  async open(knownSize: number | undefined): Promise<void> {
    const first = Math.min(MIN_RANGE_BYTES, this.#budget, knownSize ?? MIN_RANGE_BYTES)
    const part = await this.#source.openRange?.(0, first)
    const size = part?.size ?? knownSize
    if (part && size !== undefined) {
      this.size = size
      this.#store(0, (await readUpTo(part, first)).bytes)
      return
    }
    part?.cancel()
    await this.#openStream(knownSize)
  }

  /** Reads run one at a time, so that no range is fetched twice. */
  read(start: number): Promise<Uint8Array> {
    const reading = this.#lastRead.then(() => this.#read(start))
    this.#lastRead = reading.catch((error: unknown) => (this.readError ??= error))
    return reading
  }

  /** Returns the whole file, or throws if it exceeds the budget. */
  async readAll(): Promise<Uint8Array> {
    if (this.availableFraction !== 1 || this.size > this.#budget) throw this.overBudgetError
    const chunks: Uint8Array[] = []
    for (let at = 0; at < this.size; at += chunks.at(-1)?.length ?? 0) chunks.push(await this.read(at))
    return joinBytes(chunks)
  }

  close(): void {
    this.#isClosed = true
    this.#stream?.cancel()
  }

  async #openStream(knownSize: number | undefined): Promise<void> {
    const reopened = await this.#source.reopen?.()
    if (!reopened) throw new Error('it cannot be read a second time.')
    this.#stream = reopened.body
    if (this.#isClosed) reopened.body.cancel()
    if (reopened.status !== 200) throw statusError(reopened)
    const size = reopened.size ?? knownSize
    if (size === undefined) {
      const { bytes, complete } = await readUpTo(reopened.body, this.#budget)
      this.#store(0, bytes)
      this.size = bytes.length
      this.availableFraction = complete ? 1 : undefined
    } else {
      this.size = Math.min(size, this.#budget)
      this.availableFraction = this.size < size ? this.size / size : 1
    }
  }

  async #read(start: number): Promise<Uint8Array> {
    if (start >= this.size || this.#isClosed) return new Uint8Array()
    for (;;) {
      const range = this.#ranges.findLast((each) => each.start <= start && start < each.start + each.bytes.length)
      if (range) return range.bytes.subarray(start - range.start, this.size - range.start)
      await (this.#stream ? this.#readFromStream(this.#stream) : this.#fetchAround(start))
    }
  }

  async #readFromStream(stream: ByteSource): Promise<void> {
    const chunks = await readAtLeast(stream, MIN_RANGE_BYTES)
    this.#store(this.#bytesRead, joinBytes(chunks))
  }

  async #fetchAround(wanted: number): Promise<void> {
    const ends = this.#ranges.map(({ start, bytes }) => start + bytes.length).filter((end) => end <= wanted)
    const start = Math.max(wanted - (wanted % MIN_RANGE_BYTES), ...ends)
    // Each sequential request is twice the size of the last, so that reading straight through takes few requests.
    const before = this.#ranges.find((range) => range.start + range.bytes.length === start)?.bytes.length ?? 0
    const length = Math.min(Math.max(MIN_RANGE_BYTES, before * 2), MAX_RANGE_BYTES, this.#budget - this.#bytesRead)
    const end = Math.min(
      start + length,
      this.size,
      ...this.#ranges.map((range) => range.start).filter((at) => at > start),
    )
    if (end <= wanted) throw this.overBudgetError
    if (this.#ranges.length >= MAX_REQUESTS) throw new Error(`it takes more than ${MAX_REQUESTS} requests.`)
    const part = await this.#source.openRange?.(start, end)
    this.#store(start, part ? (await readUpTo(part, end - start)).bytes : new Uint8Array())
  }

  #store(start: number, bytes: Uint8Array): void {
    if (bytes.length === 0) throw new DescryError('network', 'the download ended early or the file changed. Try again.')
    this.#ranges.push({ start, bytes })
    this.#bytesRead += bytes.length
  }
}

/** Opens a `RangeReader` on a reading's file, passes it to `use`, and closes it afterwards. */
export async function withRangeReader<T>(
  { response = {}, size }: { response?: ReopenableResource; size?: number },
  budget: number,
  deadline: Deadline,
  use: (reader: RangeReader) => Promise<T>,
): Promise<T> {
  const reader = new RangeReader(response, budget)
  try {
    await deadline.race(reader.open(size))
    return await use(reader)
  } catch (error) {
    throw reader.readError ?? error
  } finally {
    reader.close()
  }
}

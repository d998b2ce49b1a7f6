import { joinBytes, readAtLeast, readUpTo } from '../../model/bytes.ts'
import { DescryError } from '../../model/errors.ts'
import type { RandomAccessFile } from '../../model/imaging.ts'
import type { ByteSource, Resource } from '../../model/resource.ts'
import type { Deadline } from '../../net/deadline.ts'
import { statusError } from '../../net/errors.ts'

const LEAST_PART = 128 * 1024
const MOST_PART = 2 * 1024 * 1024
const MAX_REQUESTS = 200

type ReopenableResource = Pick<Resource, 'openRange' | 'reopen'>

/**
 * A file that has been read once, lent to a renderer within a budget of bytes. Only what is asked for is fetched,
 * and only once: by ranges where the source takes them, and else from its start.
 */
export class RangeReader implements RandomAccessFile {
  /** Of what is lent, which is less than the whole where that cannot be reached. */
  size = 0
  /** The share of the file that is lent, if its size is known. */
  availableFraction: number | undefined = 1
  /** Why a read failed. A renderer knows only that one did. */
  readError: unknown

  readonly #source: ReopenableResource
  readonly #budget: number
  readonly #spans: { start: number; bytes: Uint8Array }[] = []
  #stream: ByteSource | undefined
  #spent = 0
  #lastRead: Promise<unknown> = Promise.resolve()
  #isEnded = false

  constructor(source: ReopenableResource, budget: number) {
    this.#source = source
    this.#budget = budget
  }

  get overBudgetError(): DescryError {
    const cause = this.#stream ? ', since it can only be read from its start' : ''
    return new DescryError('too_large', `it takes more than ${this.#budget} bytes of the file${cause}. Raise maxBytes.`)
  }

  async open(knownSize: number | undefined): Promise<void> {
    const first = Math.min(LEAST_PART, this.#budget, knownSize ?? LEAST_PART)
    const part = await this.#source.openRange?.(0, first)
    const size = part?.size ?? knownSize
    if (part && size !== undefined) {
      this.size = size
      this.#keep(0, (await readUpTo(part, first)).bytes)
      return
    }
    part?.cancel()
    await this.#openWhole(knownSize)
  }

  /** One at a time, so that a part is not fetched twice. */
  read(start: number): Promise<Uint8Array> {
    const reading = this.#lastRead.then(() => this.#read(start))
    this.#lastRead = reading.catch((error: unknown) => (this.readError ??= error))
    return reading
  }

  /** All of it, if that is within the budget. */
  async readAll(): Promise<Uint8Array> {
    if (this.availableFraction !== 1 || this.size > this.#budget) throw this.overBudgetError
    const pieces: Uint8Array[] = []
    for (let at = 0; at < this.size; at += pieces.at(-1)?.length ?? 0) pieces.push(await this.read(at))
    return joinBytes(pieces)
  }

  close(): void {
    this.#isEnded = true
    this.#stream?.cancel()
  }

  async #openWhole(knownSize: number | undefined): Promise<void> {
    const again = await this.#source.reopen?.()
    if (!again) throw new Error('it cannot be read a second time.')
    this.#stream = again.body
    if (this.#isEnded) again.body.cancel()
    if (again.status !== 200) throw statusError(again)
    const size = again.size ?? knownSize
    if (size === undefined) {
      const { bytes, complete } = await readUpTo(again.body, this.#budget)
      this.#keep(0, bytes)
      this.size = bytes.length
      this.availableFraction = complete ? 1 : undefined
    } else {
      this.size = Math.min(size, this.#budget)
      this.availableFraction = this.size < size ? this.size / size : 1
    }
  }

  async #read(start: number): Promise<Uint8Array> {
    if (start >= this.size || this.#isEnded) return new Uint8Array()
    for (;;) {
      const span = this.#spans.findLast((each) => each.start <= start && start < each.start + each.bytes.length)
      if (span) return span.bytes.subarray(start - span.start, this.size - span.start)
      await (this.#stream ? this.#streamOn(this.#stream) : this.#fetchAround(start))
    }
  }

  async #streamOn(stream: ByteSource): Promise<void> {
    const pieces = await readAtLeast(stream, LEAST_PART)
    this.#keep(this.#spent, joinBytes(pieces))
  }

  async #fetchAround(wanted: number): Promise<void> {
    const ends = this.#spans.map(({ start, bytes }) => start + bytes.length).filter((end) => end <= wanted)
    const start = Math.max(wanted - (wanted % LEAST_PART), ...ends)
    // What is read in one sweep comes in ever larger parts.
    const before = this.#spans.find((span) => span.start + span.bytes.length === start)?.bytes.length ?? 0
    const length = Math.min(Math.max(LEAST_PART, before * 2), MOST_PART, this.#budget - this.#spent)
    const end = Math.min(start + length, this.size, ...this.#spans.map((span) => span.start).filter((at) => at > start))
    if (end <= wanted) throw this.overBudgetError
    if (this.#spans.length >= MAX_REQUESTS) throw new Error(`it takes more than ${MAX_REQUESTS} requests.`)
    const part = await this.#source.openRange?.(start, end)
    this.#keep(start, part ? (await readUpTo(part, end - start)).bytes : new Uint8Array())
  }

  #keep(start: number, bytes: Uint8Array): void {
    if (bytes.length === 0) throw new DescryError('network', 'the file stopped coming, or changed. Try again.')
    this.#spans.push({ start, bytes })
    this.#spent += bytes.length
  }
}

/** Lends the file of a reading to `use`, and frees it afterwards. */
export async function withRangeReader<T>(
  { response = {}, size }: { response?: ReopenableResource; size?: number },
  budget: number,
  deadline: Deadline,
  use: (loan: RangeReader) => Promise<T>,
): Promise<T> {
  const loan = new RangeReader(response, budget)
  try {
    await deadline.race(loan.open(size))
    return await use(loan)
  } catch (error) {
    throw loan.readError ?? error
  } finally {
    loan.close()
  }
}

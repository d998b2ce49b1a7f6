import type { ByteSource, Resource } from '../model/resource.ts'
import { countTags } from './count-tags.ts'
import type { Deadline } from './deadline.ts'
import { MemoryBudget } from './memory-budget.ts'
import { OverloadedError } from './overloaded-error.ts'
import { ownTurn } from './own-turn.ts'

/** A preview that takes no more memory than this never waits, so large pages cannot hold up ordinary ones. */
const FREE_BYTES = 768 * 1024
/** The scanner keeps about this much for each tag, and its buffer may be twice as long as the page. */
const BYTES_PER_TAG = 120
const BYTES_PER_BYTE = 2
/** A body is passed on in pieces of at most this size, each in its own turn of the event loop. */
const MAX_PIECE_BYTES = 64 * 1024
/** A preview may spend this share of its time in queues. It needs the rest to do the work. */
const MAX_WAITING_SHARE = 0.5

/** One preview's use of a `WorkLimiter`. */
export interface WorkPermit {
  /** Follows the caller's signal, and aborts with an `OverloadedError` if the preview has waited too long. */
  readonly signal: AbortSignal
  /** Returns the resource with bodies whose bytes count against the budget. Reading pauses while the budget is full. */
  meter(resource: Resource, deadline: Deadline): Resource
  /** Counts memory that does not come from a body, such as an unpacked part of a document. */
  reserve(bytes: number, deadline: Deadline): Promise<void>
  /** Lets other requests run before the next step, if this preview is a large one. */
  pause(): Promise<void> | undefined
  /** Runs a task in a thread once there is room for the `bytes` that it is expected to take. */
  runHeavy<T>(bytes: number, deadline: Deadline, task: () => Promise<T>): Promise<T>
  release(): void
}

/** Admits the previews of one process by the bytes that they read and by the memory of their threads. */
export class WorkLimiter {
  readonly #bodies: MemoryBudget
  readonly #threads: MemoryBudget

  constructor({ bodyBytes, threadBytes }: { bodyBytes: number; threadBytes: number }) {
    this.#bodies = new MemoryBudget(bodyBytes, 1)
    this.#threads = new MemoryBudget(threadBytes, 0)
  }

  /** The estimated memory of the large pages and files in progress. */
  get bodyBytes(): number {
    return this.#bodies.used
  }

  admit({ timeout, signal }: { timeout: number; signal?: AbortSignal }): WorkPermit {
    signal?.throwIfAborted()
    const controller = new AbortController()
    const followCaller = (): void => controller.abort(signal?.reason)
    signal?.addEventListener('abort', followCaller)
    const reservation = this.#bodies.reserve()
    // The oldest preview goes first. If all advanced together under overload, none would finish in time.
    const admittedAt = performance.now()
    let freeBytes = FREE_BYTES
    let patience = timeout * MAX_WAITING_SHARE

    async function waitBriefly(granted: Promise<unknown>, deadline: Deadline): Promise<void> {
      const started = performance.now()
      const limit = Math.min(patience, deadline.remaining * MAX_WAITING_SHARE)
      const timer = setTimeout(() => controller.abort(new OverloadedError()), Math.max(0, limit))
      await deadline.race(granted).finally(() => clearTimeout(timer))
      patience -= performance.now() - started
    }

    async function reserve(bytes: number, deadline: Deadline): Promise<void> {
      const counted = bytes - freeBytes
      freeBytes = Math.max(0, -counted)
      if (counted <= 0) return
      const granted = reservation.grow(counted)
      if (granted) await waitBriefly(granted, deadline)
      // A preview that the event loop has no time to scan is shed too, before its deadline cuts it short.
      const started = performance.now()
      await ownTurn(admittedAt)
      patience -= performance.now() - started
      if (patience < 0) controller.abort(new OverloadedError())
      controller.signal.throwIfAborted()
    }

    function meterSource<Source extends ByteSource>(source: Source, deadline: Deadline): Source {
      let rest: Uint8Array | undefined
      async function read(): Promise<Uint8Array | undefined> {
        const whole = rest ?? (await source.read())
        if (!whole) return undefined
        const piece = whole.subarray(0, MAX_PIECE_BYTES)
        rest = piece.length < whole.length ? whole.subarray(piece.length) : undefined
        await reserve(piece.length * BYTES_PER_BYTE + countTags(piece) * BYTES_PER_TAG, deadline)
        return piece
      }
      return { ...source, read }
    }

    function meter(resource: Resource, deadline: Deadline): Resource {
      const { body, openRange, reopen } = resource
      return {
        ...resource,
        body: meterSource(body, deadline),
        openRange: openRange && ((start, end) => openRange(start, end).then((it) => it && meterSource(it, deadline))),
        reopen: reopen && (async () => meter(await reopen(), deadline)),
      }
    }

    return {
      signal: controller.signal,
      meter,
      reserve,
      pause: () => (freeBytes > 0 ? undefined : ownTurn(admittedAt)),
      runHeavy: async (bytes, deadline, task) => {
        deadline.signal.throwIfAborted()
        const heap = this.#threads.reserve()
        try {
          // A task that needs more than the whole budget runs alone.
          const granted = heap.grow(Math.min(bytes, this.#threads.capacity))
          if (granted) await waitBriefly(granted, deadline)
          return await task()
        } finally {
          heap.release()
        }
      },
      release() {
        signal?.removeEventListener('abort', followCaller)
        reservation.release()
      },
    }
  }
}

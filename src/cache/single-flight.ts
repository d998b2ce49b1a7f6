import { hasCode } from '../model/errors.ts'
import type { Settings } from '../model/options/index.ts'
import { Deadline } from '../net/deadline.ts'
import type { CacheKey } from './stores/store.ts'

type CallOptions = Pick<Settings, 'timeout' | 'retries' | 'force' | 'signal'>

interface Flight<T> extends Omit<CallOptions, 'signal'> {
  group: string
  startedAt: number
  result: Promise<T>
  /** It is absent if the first caller has no signal, because that caller waits until the end. */
  controller?: AbortController
  waiting: number
}

/** A flight's own deadline may end it with a partial result, so a caller with the same timeout waits this much longer. */
const GRACE = 2000

/** Single-flight: concurrent callers that ask for the same key share one execution. */
export class SingleFlight<T> {
  readonly #flights = new Map<string, Flight<T>>()

  /**
   * Joins the flight in progress if its timeout and retries are at least the caller's, and otherwise starts one. The
   * signal of `work` aborts when the last caller has left. `isLatest` tells it whether a later flight has replaced it.
   */
  run(
    { group, id: key }: CacheKey,
    options: CallOptions,
    work: (signal: AbortSignal | undefined, isLatest: () => boolean) => Promise<T>,
  ): Promise<T> {
    const { timeout, retries, force, signal } = options
    signal?.throwIfAborted()
    let flight = this.#flights.get(key)
    if (!flight || flight.timeout < timeout || flight.retries < retries || (force && !flight.force)) {
      const controller = signal && new AbortController()
      const isLatest = (): boolean => this.#flights.get(key) === flight
      const startedAt = Date.now()
      const result = work(controller?.signal, isLatest).finally(() => isLatest() && this.#flights.delete(key))
      flight = { group, startedAt, timeout, retries, force, controller, result, waiting: 0 }
      this.#flights.set(key, flight)
    }
    flight.waiting++
    return signal || timeout < flight.timeout ? this.#waitUntilCancelled(key, flight, options) : flight.result
  }

  /** Detaches a group's flights. They finish for their current callers, but nobody joins them and they are not stored. */
  detach(group: string, exceptKey?: string): void {
    for (const [key, flight] of this.#flights)
      if (flight.group === group && key !== exceptKey) this.#flights.delete(key)
  }

  /** Detaches the key's flight if it began before the time that `cutoff` gives. Without a flight, it is not called. */
  async detachIfOlder({ id: key }: CacheKey, cutoff: () => Promise<number>): Promise<void> {
    const flight = this.#flights.get(key)
    if (flight && flight.startedAt < (await cutoff()) && this.#flights.get(key) === flight) this.#flights.delete(key)
  }

  async #waitUntilCancelled(key: string, flight: Flight<T>, { timeout, signal }: CallOptions): Promise<T> {
    const deadline = new Deadline(timeout < flight.timeout ? timeout : Math.min(timeout + GRACE, 2 ** 31 - 1), signal)
    try {
      return await deadline.race(flight.result)
    } catch (error) {
      const hasLeft = signal?.aborted || hasCode(error, 'timeout')
      if (hasLeft && --flight.waiting === 0 && flight.controller) {
        if (this.#flights.get(key) === flight) this.#flights.delete(key)
        flight.controller.abort(new Error('No caller is left.'))
      }
      throw error
    } finally {
      deadline.end()
    }
  }
}

import { hasCode } from '../model/errors.ts'
import type { Settings } from '../model/options/index.ts'
import { Deadline } from '../net/deadline.ts'
import type { CacheKey } from './stores/store.ts'

type Wanted = Pick<Settings, 'timeout' | 'retries' | 'force' | 'signal'>

interface Flight<T> extends Omit<Wanted, 'signal'> {
  family: string
  result: Promise<T>
  /** Missing where the first caller will wait to the end. */
  controller?: AbortController
  waiting: number
}

/** A flight's own clock decides how it ends, with a partial result perhaps. This one only has to outlast it. */
const GRACE = 2000

/** Work under way, by key, so that callers who want the same thing share it. */
export class SingleFlight<T> {
  readonly #flights = new Map<string, Flight<T>>()

  /**
   * Joins a flight that tries at least as hard as the caller would, or starts one. `work` is told when the last
   * caller has left, and can ask whether a later flight has taken its place.
   */
  run(
    { group: family, id: key }: CacheKey,
    wanted: Wanted,
    work: (signal: AbortSignal | undefined, isLatest: () => boolean) => Promise<T>,
  ): Promise<T> {
    const { timeout, retries, force, signal } = wanted
    signal?.throwIfAborted()
    let flight = this.#flights.get(key)
    if (!flight || flight.timeout < timeout || flight.retries < retries || (force && !flight.force)) {
      const controller = signal && new AbortController()
      const isLatest = (): boolean => this.#flights.get(key) === flight
      const result = work(controller?.signal, isLatest).finally(() => isLatest() && this.#flights.delete(key))
      flight = { family, timeout, retries, force, controller, result, waiting: 0 }
      this.#flights.set(key, flight)
    }
    flight.waiting++
    return signal || timeout < flight.timeout ? this.#waitWhileWanted(key, flight, wanted) : flight.result
  }

  /** They end for those who are waiting, but no one else joins them, and none counts as the latest. */
  detach(family: string, spared?: string): void {
    for (const [key, flight] of this.#flights) if (flight.family === family && key !== spared) this.#flights.delete(key)
  }

  async #waitWhileWanted(key: string, flight: Flight<T>, { timeout, signal }: Wanted): Promise<T> {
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

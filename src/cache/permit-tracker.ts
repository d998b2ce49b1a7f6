import { DescryError, hasCode } from '../model/errors.ts'
import type { Settings } from '../model/options/index.ts'
import { Deadline } from '../net/deadline.ts'
import type { Permit, PermitSource } from '../net/politeness/host-limiter.ts'

export interface PermitOptions {
  /** Makes the error for a fetch that there is no room for. Without it, a fetch waits and is never refused. */
  overloadError?(): Error
  /** Told when the fetch has left one site for another. */
  onHostChange?(site: string): void
}

interface Stay {
  place: Permit
  requests: number
  /** Its last request has ended. */
  isOver: boolean
}

/** The places of one fetch. They follow its requests, so that it counts against the site that it really waits for. */
export class PermitTracker {
  /** Some request of it was refused, so what it gives may be less than the real thing. */
  wasRefused = false
  readonly #places: PermitSource
  readonly #manner: PermitOptions
  readonly #stays = new Map<string, Stay>()
  #hasEnded = false

  constructor(places: PermitSource, manner: PermitOptions) {
    this.#places = places
    this.#manner = manner
  }

  /** Waits for a turn at the link's own site, and gives the milliseconds that are left of the timeout. */
  async begin(site: string, { timeout, signal }: Pick<Settings, 'timeout' | 'signal'>): Promise<number> {
    const { place } = this.#stayAt(site)
    if (place.granted === true) return timeout
    const deadline = new Deadline(timeout, signal)
    try {
      await this.#wait(place, deadline)
      return Math.max(1, Math.round(deadline.remaining))
    } catch (error) {
      if (!hasCode(error, 'timeout')) throw error
      const message = `Other links to ${site} took up all ${timeout} ms. Try again, or raise maxPerSite.`
      throw new DescryError('timeout', message)
    } finally {
      deadline.end()
    }
  }

  /** For the runtime: called before each request, and gives what to call after it. */
  readonly enterSite = async (site: string, deadline: Deadline): Promise<() => void> => {
    if (this.#hasEnded) return () => {}
    const stay = this.#stays.get(site) ?? this.#moveTo(site)
    stay.requests++
    stay.isOver = false
    const leave = (): void => {
      stay.isOver = --stay.requests === 0
      // The last place is kept between two requests, which mostly go to the same site.
      if (stay.isOver && (this.#stays.size > 1 || this.wasRefused)) this.#giveUp(site, stay)
    }
    try {
      if (stay.place.granted !== true) await this.#wait(stay.place, deadline)
    } catch (error) {
      leave()
      throw error
    }
    return leave
  }

  end(): void {
    this.#hasEnded = true
    for (const [site, stay] of this.#stays) this.#giveUp(site, stay)
  }

  #moveTo(site: string): Stay {
    for (const [earlier, stay] of this.#stays) if (stay.isOver) this.#giveUp(earlier, stay)
    if (this.#stays.size === 0) this.#manner.onHostChange?.(site)
    return this.#stayAt(site)
  }

  /** One that holds a place does not wait for another, or two could each be waiting for the other's. */
  #stayAt(site: string): Stay {
    const standing = this.#stays.size > 0 ? 'beside' : this.#manner.overloadError ? 'caller' : 'patient'
    const stay = { place: this.#places.acquire(site, standing), requests: 0, isOver: false }
    this.#stays.set(site, stay)
    return stay
  }

  async #wait({ granted: turn }: Permit, deadline: Deadline): Promise<void> {
    if (await deadline.race(Promise.resolve(turn))) return
    this.wasRefused = true
    throw this.#manner.overloadError?.() ?? new DescryError('timeout', 'The preview was finished without this step.')
  }

  #giveUp(site: string, stay: Stay): void {
    if (this.#stays.get(site) === stay) this.#stays.delete(site)
    stay.place.release()
  }
}

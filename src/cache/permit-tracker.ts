import { DescryError, hasCode } from '../model/errors.ts'
import type { Settings } from '../model/options/index.ts'
import { Deadline } from '../net/deadline.ts'
import type { AcquirePermit } from '../net/fetcher.ts'
import type { PermitSource } from '../net/politeness/host-limiter.ts'
import type { Permit } from '../net/semaphore.ts'

export interface PermitOptions {
  /** Creates the error for a fetch that is shed under overload. Without it, a fetch waits and is never shed. */
  overloadError?(): Error
  /** Is called when the fetch has left one host for another. */
  onHostChange?(host: string): void
}

interface HostPermit {
  permit: Permit
  /** The number of requests in progress under this permit. */
  requests: number
  /** Whether it has had requests, and all of them have ended. */
  isIdle: boolean
}

/**
 * Holds the per-host permits of one fetch. The permits follow its redirects and side requests, so that the fetch counts
 * against the host that it is really waiting for.
 */
export class PermitTracker {
  /** Whether one of its requests was shed, in which case the result may be incomplete. */
  wasRefused = false
  readonly #source: PermitSource
  readonly #options: PermitOptions
  readonly #held = new Map<string, HostPermit>()
  #hasEnded = false

  constructor(source: PermitSource, options: PermitOptions) {
    this.#source = source
    this.#options = options
  }

  /** Waits for a permit for the link's own host, and resolves to the milliseconds that are left of the timeout. */
  async begin(host: string, { timeout, signal }: Pick<Settings, 'timeout' | 'signal'>): Promise<number> {
    const { permit } = this.#request(host)
    if (permit.granted === true) return timeout
    const deadline = new Deadline(timeout, signal)
    try {
      await this.#wait(permit, deadline)
      return Math.max(1, Math.round(deadline.remaining))
    } catch (error) {
      if (!hasCode(error, 'timeout')) throw error
      const message = `Other links to ${host} took up all ${timeout} ms. Try again, or raise maxPerSite.`
      throw new DescryError('timeout', message)
    } finally {
      deadline.end()
    }
  }

  readonly acquire: AcquirePermit = async (host, deadline) => {
    if (this.#hasEnded) return () => {}
    const held = this.#held.get(host) ?? this.#moveTo(host)
    held.requests++
    held.isIdle = false
    const endRequest = (): void => {
      held.isIdle = --held.requests === 0
      // The last permit is kept between two requests, because the next one usually goes to the same host.
      if (held.isIdle && (this.#held.size > 1 || this.wasRefused)) this.#release(host, held)
    }
    try {
      if (held.permit.granted !== true) await this.#wait(held.permit, deadline)
    } catch (error) {
      endRequest()
      throw error
    }
    return endRequest
  }

  end(): void {
    this.#hasEnded = true
    for (const [host, held] of this.#held) this.#release(host, held)
  }

  #moveTo(host: string): HostPermit {
    for (const [earlier, held] of this.#held) if (held.isIdle) this.#release(earlier, held)
    if (this.#held.size === 0) this.#options.onHostChange?.(host)
    return this.#request(host)
  }

  /** A fetch that holds a permit never waits for a second one, because two such fetches could deadlock. */
  #request(host: string): HostPermit {
    const admission = this.#held.size > 0 ? 'immediate' : this.#options.overloadError ? 'sheddable' : 'queued'
    const held = { permit: this.#source.acquire(host, admission), requests: 0, isIdle: false }
    this.#held.set(host, held)
    return held
  }

  async #wait({ granted }: Permit, deadline: Deadline): Promise<void> {
    if (await deadline.race(Promise.resolve(granted))) return
    this.wasRefused = true
    throw this.#options.overloadError?.() ?? new DescryError('timeout', 'The preview was finished without this step.')
  }

  #release(host: string, held: HostPermit): void {
    if (this.#held.get(host) === held) this.#held.delete(host)
    held.permit.release()
  }
}

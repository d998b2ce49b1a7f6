/** `caller`: may be refused. `patient`: only waits. `beside`: is counted at once, since it holds a place elsewhere. */
export type Admission = 'caller' | 'patient' | 'beside'

export interface Permit {
  /** True once it may go to the site, and false if it is refused. */
  granted: boolean | Promise<boolean>
  release(): void
}

export interface PermitSource {
  /** Those of this process, running or waiting. */
  readonly callers: number
  acquire(site: string, standing: Admission): Permit
}

interface Ticket {
  isCaller: boolean
  answer?(mayGo: boolean): void
}

interface HostQueue {
  name: string
  running: Set<Ticket>
  waiting: Set<Ticket>
  callers: number
}

/** Kept for the sites that have nothing under way. */
export const reserveOf = (places: number): number => Math.floor(places / 4)

/**
 * Lets `perSite` fetches go to one site at once, and the others wait in order. Callers are refused past `limit`, so
 * that no backlog grows, and in such a way that slow sites cannot shut out the rest: one site may have half of the
 * places, the last quarter is reserved, and before that a site with few takes a place from the longest line.
 */
export class HostLimiter implements PermitSource {
  readonly #perSite: number
  readonly #limit: number
  readonly #sites = new Map<string, HostQueue>()
  #callers = 0

  constructor(perSite: number, limit = Number.POSITIVE_INFINITY) {
    this.#perSite = perSite
    this.#limit = limit
  }

  get callers(): number {
    return this.#callers
  }

  acquire(name: string, standing: Admission): Permit {
    const site = this.#sites.get(name) ?? { name, running: new Set(), waiting: new Set(), callers: 0 }
    const ticket: Ticket = { isCaller: standing === 'caller' }
    if (ticket.isCaller && !this.#makeRoomAt(site)) return { granted: false, release() {} }
    this.#sites.set(name, site)
    this.#count(site, ticket, 1)
    const mayGo = standing === 'beside' || site.running.size < this.#perSite
    ;(mayGo ? site.running : site.waiting).add(ticket)
    return {
      granted: mayGo || new Promise<boolean>((resolve) => (ticket.answer = resolve)),
      release: () => this.#leave(site, ticket),
    }
  }

  #makeRoomAt({ callers }: HostQueue): boolean {
    if (callers >= this.#limit / 2) return false
    if (this.#limit - this.#callers > (callers === 0 ? 0 : reserveOf(this.#limit))) return true
    let longest: HostQueue | undefined
    for (const site of this.#sites.values()) {
      if (site.waiting.size > 0 && site.callers > (longest?.callers ?? callers + 1)) longest = site
    }
    const last = longest && [...longest.waiting].findLast(({ isCaller }) => isCaller)
    if (!longest || !last) return false
    this.#leave(longest, last)
    return true
  }

  #leave(site: HostQueue, ticket: Ticket): void {
    if (!site.running.delete(ticket) && !site.waiting.delete(ticket)) return
    this.#count(site, ticket, -1)
    ticket.answer?.(false)
    const [next] = site.waiting
    if (next && site.running.size < this.#perSite) {
      site.waiting.delete(next)
      site.running.add(next)
      next.answer?.(true)
    }
    if (site.running.size === 0) this.#sites.delete(site.name)
  }

  #count(site: HostQueue, { isCaller }: Ticket, change: number): void {
    if (!isCaller) return
    site.callers += change
    this.#callers += change
  }
}

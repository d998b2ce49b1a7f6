import { reserveOf } from '../../net/politeness/host-limiter.ts'

export interface JobPermit {
  site: string
  /** Counts against another site from here on, if that one has room. */
  moveTo(site: string): boolean
  release(): void
}

/** How many steps this process is running for each site. The last of its places are kept for sites that have none. */
export class JobSiteLimiter {
  readonly #perSite: number
  readonly #shared: number
  readonly #running = new Map<string, number>()
  #total = 0

  constructor({ perSite, concurrency }: { perSite: number; concurrency: number }) {
    this.#perSite = perSite
    this.#shared = concurrency - (perSite < concurrency ? reserveOf(concurrency) : 0)
  }

  free(site: string): number {
    const running = this.#running.get(site) ?? 0
    return Math.min(this.#perSite - running, Math.max(this.#shared - this.#total, running === 0 ? 1 : 0))
  }

  get full(): string[] {
    return [...this.#running.keys()].filter((site) => this.free(site) <= 0)
  }

  take(site: string): JobPermit {
    this.#count(site, 1)
    const slot: JobPermit = {
      site,
      release: () => this.#count(slot.site, -1),
      moveTo: (next) => {
        slot.release()
        if (this.free(next) > 0) slot.site = next
        this.#count(slot.site, 1)
        return slot.site === next
      },
    }
    return slot
  }

  #count(site: string, change: number): void {
    const running = (this.#running.get(site) ?? 0) + change
    this.#total += change
    if (running > 0) this.#running.set(site, running)
    else this.#running.delete(site)
  }
}

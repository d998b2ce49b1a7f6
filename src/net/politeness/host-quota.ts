/** One unit of work that a `HostQuota` counts. */
export interface QuotaShare {
  host: string
  /** Counts the work against another host from now on, if that host has room. Returns whether it had. */
  moveTo(host: string): boolean
  release(): void
}

/**
 * Divides a total capacity between hosts, so that slow hosts cannot starve the others. No host may use more than
 * `perHost`, and the last quarter of the total is reserved for hosts that use none. This class only counts. The
 * `HostLimiter` and the job workers each decide what happens to work that does not fit.
 */
export class HostQuota {
  readonly #perHost: number
  readonly #unreserved: number
  readonly #used = new Map<string, number>()
  #total = 0

  constructor(perHost: number, total: number) {
    this.#perHost = perHost
    // An operator who lets one host use the whole capacity wants none of it reserved.
    this.#unreserved = total - (perHost < total ? Math.floor(total / 4) : 0)
  }

  get total(): number {
    return this.#total
  }

  /** The hosts that may start no more work. */
  get fullHosts(): string[] {
    return [...this.#used.keys()].filter((host) => this.available(host) <= 0)
  }

  usedBy(host: string): number {
    return this.#used.get(host) ?? 0
  }

  /** Returns how much more work the host may start. An idle host is always offered one, so check the total too. */
  available(host: string): number {
    const used = this.usedBy(host)
    return Math.min(this.#perHost - used, Math.max(this.#unreserved - this.#total, used === 0 ? 1 : 0))
  }

  take(host: string): QuotaShare {
    this.#count(host, 1)
    const share: QuotaShare = {
      host,
      release: () => this.#count(share.host, -1),
      moveTo: (next) => {
        share.release()
        if (this.available(next) > 0) share.host = next
        this.#count(share.host, 1)
        return share.host === next
      },
    }
    return share
  }

  #count(host: string, change: number): void {
    const used = this.usedBy(host) + change
    this.#total += change
    if (used > 0) this.#used.set(host, used)
    else this.#used.delete(host)
  }
}

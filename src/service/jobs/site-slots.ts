/** How many steps this process is running for each site. */
export class SiteSlots {
  readonly #limit: number
  readonly #running = new Map<string, number>()

  constructor(limit: number) {
    this.#limit = limit
  }

  free(site: string): number {
    return this.#limit - (this.#running.get(site) ?? 0)
  }

  get full(): string[] {
    return [...this.#running.keys()].filter((site) => this.free(site) <= 0)
  }

  take(site: string): void {
    this.#running.set(site, (this.#running.get(site) ?? 0) + 1)
  }

  release(site: string): void {
    const left = (this.#running.get(site) ?? 1) - 1
    if (left > 0) this.#running.set(site, left)
    else this.#running.delete(site)
  }
}

import { Problem } from '../http/problem.ts'

/** Refuses work past a limit at once, so that no backlog grows. One site may take up half, lest it shut out the rest. */
export class Admission {
  readonly #limit: number
  readonly #bySite = new Map<string, number>()
  #running = 0

  constructor(limit: number) {
    this.#limit = limit
  }

  get running(): number {
    return this.#running
  }

  /** Takes a place, and gives the function that frees it. */
  readonly enter = (site: string): (() => void) => {
    const ofSite = this.#bySite.get(site) ?? 0
    if (this.#running >= this.#limit || ofSite >= this.#limit / 2) {
      throw new Problem(503, 'overloaded', 'The service has too much under way. Try again shortly.', {
        'retry-after': 1,
      })
    }
    this.#running++
    this.#bySite.set(site, ofSite + 1)
    return () => {
      this.#running--
      const left = (this.#bySite.get(site) ?? 1) - 1
      if (left > 0) this.#bySite.set(site, left)
      else this.#bySite.delete(site)
    }
  }
}

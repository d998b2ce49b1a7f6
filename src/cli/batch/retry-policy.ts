import type { DescryError } from '../../model/errors.ts'
import { ThrottledError } from '../../net/politeness/throttle.ts'

const MAX_WAIT = 2 * 60_000
/** A timer may fire a little before the hold is over. */
const TIMER_MARGIN = 20
/** These two count only while the site answers no link. */
const MAX_BACKOFFS = 4
const MAX_REFUSALS = 2
/** A link of two requests never gets through where turns are further apart than its timeout. */
const MAX_RATE_TIMEOUTS = 5

export interface BatchItem {
  link: string
  site: string
  refusals?: number
  /** How many links its site had answered at its last refusal. */
  responsesAtRefusal?: number
  rateTimeouts?: number
}

/** Decides whether a site's 429 or `Retry-After`, or a turn under `siteRate`, is waited for. */
export class RetryPolicy {
  /** Only those that have asked for a pause. */
  readonly #sites = new Map<string, { backoffs: number; until: number; responses: number }>()
  readonly #notify: (note: string) => void

  constructor(notify: (note: string) => void) {
    this.#notify = notify
  }

  /** The milliseconds after which the link is to be tried again. Nothing if its result stands. */
  retryDelay(item: BatchItem, error: DescryError | undefined): number | undefined {
    if (error instanceof ThrottledError && error.code === 'timeout') {
      item.rateTimeouts = (item.rateTimeouts ?? 0) + 1
      return item.rateTimeouts > MAX_RATE_TIMEOUTS ? undefined : error.retryAfter
    }
    const known = this.#sites.get(item.site)
    if (error?.status !== 429 && !(error?.status === 503 && error.retryAfter)) {
      if (known) Object.assign(known, { backoffs: 0, responses: known.responses + 1 })
      return undefined
    }

    const site = known ?? { backoffs: 0, until: 0, responses: 0 }
    this.#sites.set(item.site, site)
    // Where a 429 names no time, the next try learns how long the site is held.
    const { retryAfter = 0 } = error
    const now = performance.now()
    const isNewBackoff = retryAfter > 0 && now >= site.until
    if (isNewBackoff) Object.assign(site, { backoffs: site.backoffs + 1, until: now + retryAfter })
    if (!(error instanceof ThrottledError)) {
      item.refusals = item.responsesAtRefusal === site.responses ? (item.refusals ?? 0) + 1 : 1
      item.responsesAtRefusal = site.responses
    }

    const shouldWait = retryAfter <= MAX_WAIT && site.backoffs <= MAX_BACKOFFS
    if (
      isNewBackoff &&
      !(known?.responses && shouldWait) &&
      (site.backoffs === 1 || site.backoffs === MAX_BACKOFFS + 1)
    ) {
      const outcome = shouldWait ? 'Its links wait.' : 'Its links fail for now: see --retry-failed.'
      this.#notify(`${item.site} asks for a pause of ${Math.ceil(retryAfter / 1000)} s. ${outcome}`)
    }
    return shouldWait && (item.refusals ?? 0) <= MAX_REFUSALS ? retryAfter + TIMER_MARGIN : undefined
  }
}

import type { DescryError } from '../../model/errors.ts'
import { ThrottledError } from '../../net/politeness/throttle.ts'
import type { ListEntry } from './lists/bookmark.ts'

const MAX_WAIT = 2 * 60_000
/** Extra milliseconds to wait, because a timer may fire slightly before the backoff ends. */
const TIMER_MARGIN = 20
/** These two limits count consecutive failures. The counts restart whenever the site answers any link. */
const MAX_BACKOFFS = 4
const MAX_REFUSALS = 2
/**
 * Without this limit, a link that needs two requests would be retried forever when `siteRate` spaces requests further
 * apart than the timeout.
 */
const MAX_RATE_TIMEOUTS = 5

export interface BatchItem extends ListEntry {
  site: string
  refusals?: number
  /** The number of links that the site had answered when it last refused this one. */
  responsesAtRefusal?: number
  rateTimeouts?: number
}

/** Decides whether to wait and retry after a 429, a 503 with `Retry-After`, or a timeout caused by `siteRate`. */
export class RetryPolicy {
  /** The backoff state of each site that has asked for a pause. */
  readonly #sites = new Map<string, { backoffs: number; until: number; responses: number }>()
  readonly #notify: (note: string) => void

  constructor(notify: (note: string) => void) {
    this.#notify = notify
  }

  /** Returns the milliseconds to wait before retrying the link, or `undefined` if its result is final. */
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
    // If a 429 has no `Retry-After`, the link is retried at once. That attempt is throttled locally, and its error
    // gives the length of the backoff.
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
      const outcome = shouldWait
        ? 'Its links will wait.'
        : 'Its links will fail. Use --retry-failed to retry them later.'
      this.#notify(`${item.site} asks for a pause of ${Math.ceil(retryAfter / 1000)} s. ${outcome}`)
    }
    return shouldWait && (item.refusals ?? 0) <= MAX_REFUSALS ? retryAfter + TIMER_MARGIN : undefined
  }
}

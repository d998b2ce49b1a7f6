import type { DescryError } from '../../model/errors.ts'
import { ThrottledError } from '../../net/politeness/throttle.ts'

const LONGEST_WAIT = 2 * 60_000
/** A timer may fire a little before the hold is over. */
const MARGIN = 20
/** These two count only while the site answers no link. */
const MOST_HOLDS = 4
const MOST_REFUSALS = 2
/** A link of two requests never gets through where turns are further apart than its timeout. */
const MOST_MISSED_TURNS = 5

export interface BatchItem {
  link: string
  site: string
  refusals?: number
  /** How many links its site had answered at its last refusal. */
  answersThen?: number
  missedTurns?: number
}

/** Decides whether a site's 429 or `Retry-After`, or a turn under `siteRate`, is waited for. */
export class RetryPolicy {
  /** Only those that have asked for a pause. */
  readonly #sites = new Map<string, { holds: number; until: number; answers: number }>()
  readonly #say: (note: string) => void

  constructor(say: (note: string) => void) {
    this.#say = say
  }

  /** The milliseconds after which the link is to be tried again. Nothing if its result stands. */
  retryDelay(item: BatchItem, error: DescryError | undefined): number | undefined {
    if (error instanceof ThrottledError && error.code === 'timeout') {
      item.missedTurns = (item.missedTurns ?? 0) + 1
      return item.missedTurns > MOST_MISSED_TURNS ? undefined : error.retryAfter
    }
    const known = this.#sites.get(item.site)
    if (error?.status !== 429 && !(error?.status === 503 && error.retryAfter)) {
      if (known) Object.assign(known, { holds: 0, answers: known.answers + 1 })
      return undefined
    }

    const site = known ?? { holds: 0, until: 0, answers: 0 }
    this.#sites.set(item.site, site)
    // Where a 429 names no time, the next try learns how long the site is held.
    const { retryAfter = 0 } = error
    const now = performance.now()
    const isNewHold = retryAfter > 0 && now >= site.until
    if (isNewHold) Object.assign(site, { holds: site.holds + 1, until: now + retryAfter })
    if (!(error instanceof ThrottledError)) {
      item.refusals = item.answersThen === site.answers ? (item.refusals ?? 0) + 1 : 1
      item.answersThen = site.answers
    }

    const isWaitedFor = retryAfter <= LONGEST_WAIT && site.holds <= MOST_HOLDS
    if (isNewHold && !(known?.answers && isWaitedFor) && (site.holds === 1 || site.holds === MOST_HOLDS + 1)) {
      const outcome = isWaitedFor ? 'Its links wait.' : 'Its links fail for now: see --retry-failed.'
      this.#say(`${item.site} asks for a pause of ${Math.ceil(retryAfter / 1000)} s. ${outcome}`)
    }
    return isWaitedFor && (item.refusals ?? 0) <= MOST_REFUSALS ? retryAfter + MARGIN : undefined
  }
}

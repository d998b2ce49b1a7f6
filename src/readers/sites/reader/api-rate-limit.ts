import type { HeaderList } from '../../../model/resource.ts'
import type { Deadline } from '../../../net/deadline.ts'
import { retryAfterOf } from '../../../net/errors.ts'
import type { HostState } from '../../../net/politeness/host-state.ts'

/** After a 429 that names no time. */
const USUAL_REST = 60_000
/** No allowance is counted over more than a day. */
const LONGEST_REST = 24 * 60 * 60_000
/** A preview waits no longer for an API's next turn. */
const PATIENCE = 1000

/** The rest that the usual headers ask for, in milliseconds. A reset is a date, or seconds since 1970. */
export function backoffFromHeaders(status: number, headers: HeaderList): number {
  const reset = headers.get('x-ratelimit-reset') ?? ''
  const untilReset = (/^\d+$/.test(reset) ? Number(reset) * 1000 : Date.parse(reset)) - Date.now()
  const isSpent = headers.get('x-ratelimit-remaining') === '0'
  const asked = Math.max((status >= 400 && retryAfterOf(headers)) || 0, (isSpent && untilReset) || 0)
  return asked || (status === 429 || (isSpent && Number.isNaN(untilReset)) ? USUAL_REST : 0)
}

/** What one API allows one asker, kept for all the previews that share the ledger. */
export class ApiRateLimit {
  readonly #ledger: HostState
  readonly #key: string

  constructor(ledger: HostState, key: string) {
    this.#ledger = ledger
    this.#key = key
  }

  /** Waits for a turn that is near, and throws for one that is not. */
  async acquire(gap: number | undefined, deadline: Deadline): Promise<void> {
    const resting = (await this.#ledger.getBackoff(this.#key))?.milliseconds ?? 0
    const turn = gap && resting <= PATIENCE ? await this.#ledger.reserve(this.#key, gap, PATIENCE) : 0
    const wait = Math.max(resting, turn)
    if (wait > PATIENCE) throw new Error(`its limit is reached, and it is left alone for ${Math.ceil(wait / 1000)} s.`)
    if (wait > 0) await deadline.sleep(wait)
  }

  async backOff(milliseconds: number): Promise<void> {
    if (milliseconds > 0)
      await this.#ledger.setBackoff(this.#key, {
        status: 429,
        milliseconds: Math.ceil(Math.min(milliseconds, LONGEST_REST)),
      })
  }
}

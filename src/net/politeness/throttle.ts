import { DescryError } from '../../model/errors.ts'
import type { HeaderList } from '../../model/resource.ts'
import { publicHref } from '../../text/links/parse.ts'
import type { Deadline } from '../deadline.ts'
import { retryAfterOf } from '../errors.ts'
import { hostKeyOf } from '../host-key.ts'
import type { HostState } from './host-state.ts'

/** A request was not sent because of a backoff or of pacing. Try it again in `retryAfter` milliseconds. */
export class ThrottledError extends DescryError {
  declare readonly retryAfter: number
}

interface ThrottleRules {
  /** Keeps this throttle's state apart from that of other requests to the same host. */
  scope?: string
  /**
   * Identifies the client. A backoff applies only to the client that received it, but pacing applies to all. If this is
   * `undefined`, the request is only paced.
   */
  client: string | undefined
  /** The least time between two requests, in milliseconds. If it is absent, requests are not paced. */
  interval?: number
  /** The longest backoff to wait out, in milliseconds. */
  maxBackoffWait: number
  /** The longest wait for pacing, in milliseconds. */
  maxPacingWait: number
}

const inSeconds = (milliseconds: number): string => `${Math.ceil(milliseconds / 1000)} s`

/** Applies backoff and pacing to the requests for one host. Pages and sites' APIs use it with different rules. */
export class Throttle {
  readonly #state: HostState
  readonly #url: URL
  readonly #rules: ThrottleRules
  readonly #pacingKey: string
  readonly #backoffKey: string

  constructor(state: HostState, url: URL, rules: ThrottleRules) {
    this.#state = state
    this.#url = url
    this.#rules = rules
    this.#pacingKey = (rules.scope ?? '') + hostKeyOf(url)
    this.#backoffKey = this.#pacingKey + (rules.client ?? '')
  }

  /** Waits until a request may be sent. Throws a `ThrottledError` if the wait would be longer than the rules allow. */
  async wait(deadline: Deadline): Promise<void> {
    const { client, interval, maxBackoffWait, maxPacingWait } = this.#rules
    const { host } = this.#url
    const { status, milliseconds: backoff = 0 } =
      (client !== undefined && (await this.#state.getBackoff(this.#backoffKey))) || {}
    if (backoff > maxBackoffWait) {
      const message = `${host} answered an earlier request with status ${status}, so Descry is backing off.`
      const details = { status, url: publicHref(this.#url), retryAfter: Math.ceil(backoff) }
      throw new ThrottledError('http_status', `${message} Try again in ${inSeconds(backoff)}.`, details)
    }
    const pacing = interval ? await this.#state.reserve(this.#pacingKey, interval, maxPacingWait) : 0
    if (pacing > maxPacingWait) {
      const message = `The next request to ${host} is not due for ${inSeconds(pacing)}.`
      const details = { retryAfter: Math.ceil(pacing) }
      throw new ThrottledError('timeout', `${message} Try again, or raise siteRate or timeout.`, details)
    }
    if (backoff > 0 || pacing > 0) await deadline.sleep(Math.max(backoff, pacing))
  }

  /** Holds back the client's later requests to the host. A duration of 0 does nothing. */
  async backOff(status: number, milliseconds: number): Promise<void> {
    if (milliseconds > 0)
      await this.#state.setBackoff(this.#backoffKey, { status, milliseconds: Math.ceil(milliseconds) })
  }
}

/** The backoff after a 429 that has no `Retry-After`. */
const DEFAULT_BACKOFF = 10_000
/** On a shared host, one page could otherwise block all the others for as long as it liked. */
const MAX_BACKOFF = 60 * 60_000
/** A bot challenge may come with status 429 however seldom the host is requested, so it starts no backoff. */
const CHALLENGE_HEADERS = ['cf-mitigated', 'x-vercel-mitigated']

/** Returns how many milliseconds of backoff a response asks for, or 0. */
export function backoffOf({ status, headers }: { status: number; headers: HeaderList }): number {
  if (status !== 429 && status !== 503) return 0
  const isRateLimit = status === 429 && !CHALLENGE_HEADERS.some((name) => headers.get(name) === 'challenge')
  return Math.min(retryAfterOf(headers) ?? (isRateLimit ? DEFAULT_BACKOFF : 0), MAX_BACKOFF)
}

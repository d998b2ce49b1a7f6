import { DescryError } from '../../model/errors.ts'
import type { Settings } from '../../model/options/index.ts'
import type { HeaderList } from '../../model/resource.ts'
import { publicHref } from '../../text/links/parse.ts'
import type { Deadline } from '../deadline.ts'
import { retryAfterOf } from '../errors.ts'
import { hostKeyOf } from '../host-key.ts'
import type { Backoff, HostState } from './host-state.ts'

/** After a 429 that names no time. */
const USUAL_HOLD = 10_000
/** One page of a shared host can name any time, for all the others. */
const LONGEST_HOLD = 60 * 60_000
/** Of the time that a request has left, so that its turn does not come too late to be of use. */
const SHARE_FOR_WAITING = 0.75
/** A check for bots may come as a 429, however seldom the site is asked. */
const CHALLENGE_HEADERS = ['cf-mitigated', 'x-vercel-mitigated']

/** The site was not asked, since it is held or its turn is too far off. Ask again in `retryAfter` milliseconds. */
export class ThrottledError extends DescryError {
  declare readonly retryAfter: number
}

const inSeconds = (milliseconds: number): string => `${Math.ceil(milliseconds / 1000)} s`

/** Throws where the site has asked `asker` to stay away. */
export async function checkHold(url: URL, asker: string, ledger: HostState): Promise<void> {
  const hold = await ledger.getBackoff(hostKeyOf(url) + asker)
  if (!hold) return
  const { status, milliseconds } = hold
  const message = `${url.host} answered an earlier request with status ${status}, and is being left alone.`
  const details = { status, url: publicHref(url), retryAfter: Math.max(1, Math.ceil(milliseconds)) }
  throw new ThrottledError('http_status', `${message} Try again in ${inSeconds(milliseconds)}.`, details)
}

function holdIn({ status, headers }: { status: number; headers: HeaderList }): Backoff | undefined {
  if (status !== 429 && status !== 503) return undefined
  const isUnspoken = status === 429 && !CHALLENGE_HEADERS.some((name) => headers.get(name) === 'challenge')
  const milliseconds = retryAfterOf(headers) ?? (isUnspoken ? USUAL_HOLD : 0)
  return milliseconds > 0 ? { status, milliseconds: Math.min(milliseconds, LONGEST_HOLD) } : undefined
}

export async function noteHold(
  url: URL,
  asker: string,
  reply: { status: number; headers: HeaderList },
  ledger: HostState,
): Promise<void> {
  const hold = holdIn(reply)
  if (hold) await ledger.setBackoff(hostKeyOf(url) + asker, hold)
}

/** Waits until `siteRate` allows another request to the site. */
export async function awaitTurn(
  url: URL,
  { siteRate }: Settings,
  ledger: HostState,
  deadline: Deadline,
): Promise<void> {
  if (!siteRate) return
  const patience = Math.max(0, Math.floor(deadline.remaining * SHARE_FOR_WAITING))
  const wait = await ledger.reserve(hostKeyOf(url), 1000 / siteRate, patience)
  if (wait > patience) {
    const message = `The next turn at ${url.host} is ${inSeconds(wait)} off. Try again, or raise siteRate or timeout.`
    throw new ThrottledError('timeout', message, { retryAfter: Math.ceil(wait) })
  }
  if (wait > 0) await deadline.sleep(wait)
}

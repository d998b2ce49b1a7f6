import robotsParser from 'robots-parser'
import { readUpTo } from '../../model/bytes.ts'
import { DescryError, hasCode } from '../../model/errors.ts'
import type { Resource } from '../../model/resource.ts'
import { publicHref } from '../../text/links/parse.ts'
import type { CacheableValue } from '../async-cache.ts'
import { isTransientStatus } from '../errors.ts'

/** What a site's robots.txt comes to: its rules, or the status with which it failed to say. */
export interface Robots {
  allows?(url: URL, agent: string): boolean
  failedWith?: number
}

/** The least that must be read, and well inside the longest that a copy may be kept (RFC 9309, 2.4 and 2.5). */
const MAX_BYTES = 500 * 1024
const KEEP = 60 * 60_000
const KEEP_FAILURE = 30_000
/** A rule with a wildcard costs its length times the address's. */
const MAX_STEPS = 20_000_000

/** The name that rules are looked up under: the product that the User-Agent names. */
const agentIn = (userAgent: string): string =>
  /compatible; *([a-z_-]+)/i.exec(userAgent)?.[1] ?? /^(?!Mozilla)[a-z_-]+/i.exec(userAgent)?.[0] ?? 'Descry'

function parsed(address: URL, text: string): Robots {
  // Its types speak of a default export that CommonJS does not have.
  const rules = (robotsParser as unknown as typeof robotsParser.default)(address.href, text)
  const wildcards = text.match(/\*.*/g)?.join('').length ?? 0
  return {
    allows: ({ origin, pathname, search }, agent) =>
      wildcards * (pathname + search).length < MAX_STEPS && !rules.isDisallowed(origin + pathname + search, agent),
  }
}

const addressFor = ({ origin }: URL): URL => new URL('/robots.txt', origin)

export async function fetchRobots(
  url: URL,
  open: (address: URL) => Promise<Resource>,
): Promise<CacheableValue<Robots>> {
  const address = addressFor(url)
  const none = { value: {}, ttl: KEEP }
  const reply = await open(address).catch((error: unknown) => {
    if (!hasCode(error, 'too_many_redirects', 'invalid_url')) throw error
  })
  if (!reply) return none
  const { status, body } = reply
  if (status < 200 || status >= 300) {
    body.cancel()
    return isTransientStatus(status) ? { value: { failedWith: status }, ttl: KEEP_FAILURE } : none
  }
  const { bytes, complete } = await readUpTo(body, MAX_BYTES)
  // Half a rule would match more than the whole.
  const text = new TextDecoder().decode(complete ? bytes : bytes.subarray(0, bytes.lastIndexOf(0x0a) + 1))
  return { value: parsed(address, text), ttl: KEEP, size: 4 * text.length }
}

/** Throws unless the site's robots.txt lets `url` be fetched. */
export function checkRobots(url: URL, userAgent: string, { allows, failedWith: status }: Robots): void {
  const address = addressFor(url)
  if (status) {
    const message = `${address} answered with status ${status}, so nothing there is known to be allowed. Try again later.`
    throw new DescryError('blocked_by_policy', message, { status, url: address.href, retryAfter: KEEP_FAILURE })
  }
  if (allows && !allows(url, agentIn(userAgent))) {
    const message = `${address} disallows ${publicHref(url)}. To fetch it all the same, turn robots off.`
    throw new DescryError('blocked_by_policy', message)
  }
}

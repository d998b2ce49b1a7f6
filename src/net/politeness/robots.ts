import robotsParser from 'robots-parser'
import { readUpTo } from '../../model/bytes.ts'
import { DescryError, hasCode } from '../../model/errors.ts'
import type { Resource } from '../../model/resource.ts'
import { publicHref } from '../../text/links/parse.ts'
import type { CacheableValue } from '../async-cache.ts'
import { isTransientStatus } from '../errors.ts'

/** The result of fetching a robots.txt: its rules, or the transient status with which the request failed. */
export interface Robots {
  allows?(url: URL, agent: string): boolean
  failedWith?: number
}

/** A crawler must read at least 500 KiB, and may cache the file for up to a day (RFC 9309, sections 2.4 and 2.5). */
const MAX_BYTES = 500 * 1024
const TTL = 60 * 60_000
const FAILURE_TTL = 30_000
/** Matching a wildcard rule takes the rule's length times the URL's length in steps, so a hostile file could be slow. */
const MAX_STEPS = 20_000_000

/** Returns the product token of a User-Agent, which selects the group of rules. */
const productTokenOf = (userAgent: string): string =>
  /compatible; *([a-z_-]+)/i.exec(userAgent)?.[1] ?? /^(?!Mozilla)[a-z_-]+/i.exec(userAgent)?.[0] ?? 'Descry'

function parseRobots(address: URL, text: string): Robots {
  // The package's types declare a default export that its CommonJS module does not have.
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
  const none = { value: {}, ttl: TTL }
  const reply = await open(address).catch((error: unknown) => {
    if (!hasCode(error, 'too_many_redirects', 'invalid_url')) throw error
  })
  if (!reply) return none
  const { status, body } = reply
  if (status < 200 || status >= 300) {
    body.cancel()
    return isTransientStatus(status) ? { value: { failedWith: status }, ttl: FAILURE_TTL } : none
  }
  const { bytes, complete } = await readUpTo(body, MAX_BYTES)
  // A truncated last rule would match more URLs than the whole rule does, so it is dropped.
  const text = new TextDecoder().decode(complete ? bytes : bytes.subarray(0, bytes.lastIndexOf(0x0a) + 1))
  return { value: parseRobots(address, text), ttl: TTL, size: 4 * text.length }
}

/** Throws unless the site's robots.txt lets `url` be fetched. */
export function checkRobots(url: URL, userAgent: string, { allows, failedWith: status }: Robots): void {
  const address = addressFor(url)
  if (status) {
    const message = `${address} answered with status ${status}, so nothing there is known to be allowed. Try again later.`
    throw new DescryError('blocked_by_policy', message, { status, url: address.href, retryAfter: FAILURE_TTL })
  }
  if (allows && !allows(url, productTokenOf(userAgent))) {
    const message = `${address} disallows ${publicHref(url)}. To fetch it all the same, turn robots off.`
    throw new DescryError('blocked_by_policy', message)
  }
}

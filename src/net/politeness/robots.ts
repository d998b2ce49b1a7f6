import { readUpTo } from '../../model/bytes.ts'
import { DescryError, hasCode } from '../../model/errors.ts'
import type { Resource } from '../../model/resource.ts'
import { publicHref } from '../../text/links/parse.ts'
import type { CacheableValue } from '../async-cache.ts'
import { isTransientStatus } from '../errors.ts'
import { parseRobotsRules, type RobotsRules } from './robots-rules.ts'

/** The result of fetching a robots.txt: its rules, or the transient status with which the request failed. */
export interface Robots {
  allows?: RobotsRules
  failedWith?: number
}

/** A crawler must read at least 500 KiB, and may cache the file for up to a day (RFC 9309, sections 2.4 and 2.5). */
const MAX_BYTES = 500 * 1024
const TTL = 60 * 60_000
const FAILURE_TTL = 30_000

/** Returns the product token of a User-Agent, which selects the group of rules. */
const productTokenOf = (userAgent: string): string =>
  /compatible; *([a-z_-]+)/i.exec(userAgent)?.[1] ?? /^(?!Mozilla)[a-z_-]+/i.exec(userAgent)?.[0] ?? 'Descry'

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
  return { value: { allows: parseRobotsRules(text) }, ttl: TTL, size: 8 * text.length }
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

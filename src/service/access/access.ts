import { createHash, timingSafeEqual } from 'node:crypto'
import type { FastifyReply, FastifyRequest } from 'fastify'
import ipaddr from 'ipaddr.js'
import type { Allowance, Limiter, LimiterOptions } from '../../cache/rate-limiter.ts'
import { MINUTE } from '../../model/options/cache.ts'
import type { Query } from '../http/parameters.ts'
import { AUTH_CHALLENGE, Problem } from '../http/problem.ts'
import type { ServiceSettings } from '../settings.ts'

/** An API key and its rate limit. */
export interface ApiKey {
  /** The id is a hash of the key, so it is the same on every instance and does not reveal the key. */
  id: string
  /** The key's 1-based position in the operator's list. The log shows this instead of the key. */
  position: number
  limit: number
  limiter: Limiter
  digest: Buffer
}

const WRONG_KEY_LIMIT = { max: 10, duration: 10 * MINUTE, namespace: 'descry:wrong-keys' }
const SEEN_KEY_LIMIT = { ...WRONG_KEY_LIMIT, max: 1, namespace: 'descry:wrong-key' }

const digestOf = (key: string): Buffer => createHash('sha256').update(key).digest()

/** IPv6 clients are identified by their /64 prefix, because one subscriber can use any address in it. */
function clientAddressOf({ ip = '' }: FastifyRequest): string {
  if (!ip.includes(':') || !ipaddr.isValid(ip)) return ip.slice(0, 64)
  const address = ipaddr.process(ip)
  return address instanceof ipaddr.IPv6 ? `${address.parts.slice(0, 4).join(':')}/64` : address.toString()
}

function presentedKeyOf({ headers, query }: FastifyRequest): string | undefined {
  const bearer = /^bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1]
  return (headers['x-api-key'] || bearer || (query as Query | undefined)?.api_key)?.toString()
}

function rateLimited({ reset }: Allowance, reason: string): Problem {
  const seconds = Math.max(1, reset - Math.floor(Date.now() / 1000))
  return new Problem(429, 'rate_limited', `${reason} Try again in ${seconds} s.`, { 'retry-after': seconds })
}

const unauthorized = (message: string): Problem => new Problem(401, 'unauthorized', message, AUTH_CHALLENGE)

/** Checks API keys and enforces rate limits. */
export class AccessControl {
  readonly #keys: ApiKey[]
  readonly #anonymous: Pick<ApiKey, 'limit' | 'limiter'>
  readonly #wrongKeys: Limiter
  readonly #seenWrongKeys: Limiter

  constructor(
    { apiKeys, rateLimit, rateWindow: duration, rateSliding }: ServiceSettings,
    createLimiter: (options: LimiterOptions) => Limiter,
  ) {
    const window = rateSliding ? 'sliding' : 'fixed'
    const quotaOf = (limit: number) => ({ limit, limiter: createLimiter({ max: limit, duration, window }) })
    this.#anonymous = quotaOf(rateLimit)
    this.#wrongKeys = createLimiter(WRONG_KEY_LIMIT)
    this.#seenWrongKeys = createLimiter(SEEN_KEY_LIMIT)
    this.#keys = apiKeys.map((entry, index) => {
      const [key = '', limit = rateLimit] = entry.split(':')
      const digest = digestOf(key)
      return { id: digest.toString('hex', 0, 16), position: index + 1, digest, ...quotaOf(Number(limit)) }
    })
  }

  get needsKey(): boolean {
    return this.#keys.length > 0
  }

  /** Sets `request.key`, or throws. */
  async authenticate(request: FastifyRequest): Promise<void> {
    const presented = presentedKeyOf(request)
    if (!presented) throw unauthorized('This service needs an API key. Send it as x-api-key or Authorization: Bearer.')
    const digest = digestOf(presented)
    // Every key is compared in constant time, to prevent timing attacks.
    const [apiKey] = this.#keys.filter((each) => timingSafeEqual(each.digest, digest))
    // A throttled address is refused even with a valid key. Otherwise an attacker could keep guessing and watch for the
    // one response that differs.
    const address = clientAddressOf(request)
    let attempts = await this.#wrongKeys.peek(address)
    // A repeated wrong key counts only once, because it comes from an outdated client and is not a new guess.
    if (
      attempts.allowed &&
      !apiKey &&
      (await this.#seenWrongKeys.take(`${address} ${digest.toString('hex', 0, 8)}`)).allowed
    )
      attempts = await this.#wrongKeys.take(address)
    if (!attempts.allowed) throw rateLimited(attempts, 'Too many different wrong API keys have come from this address.')
    if (!apiKey) throw unauthorized('The API key is not valid. Check it.')
    request.key = apiKey
  }

  /** Charges `cost` links to the caller and sets the rate limit headers, or throws a 429. A cost of 0 only checks. */
  async charge(request: FastifyRequest, reply: FastifyReply, cost = 1): Promise<void> {
    const { limit, limiter } = request.key ?? this.#anonymous
    if (limit === 0) return
    const id = request.key?.id ?? clientAddressOf(request)
    const allowance = await (cost === 0 ? limiter.peek(id) : limiter.take(id, cost === 1 ? undefined : { cost }))
    reply
      .header('x-rate-limit-limit', limit)
      .header('x-rate-limit-remaining', allowance.remaining)
      .header('x-rate-limit-reset', allowance.reset)
    if (allowance.allowed) return
    const { remaining } = allowance
    throw rateLimited(
      allowance,
      remaining > 0
        ? `The request has ${cost} links, but the rate limit has only ${remaining} of ${limit} left.`
        : `The rate limit of ${limit} is used up.`,
    )
  }
}

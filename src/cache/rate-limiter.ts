import * as v from 'valibot'
import { DescryError } from '../model/errors.ts'
import { DAY, duration, HOUR } from '../model/options/cache.ts'
import { parseOptions } from '../model/options/index.ts'
import { type OptionTable, wholeNumber } from '../model/options/spec.ts'
import type { WindowCount } from './windows/algorithm.ts'
import { fixed } from './windows/fixed.ts'
import { sliding } from './windows/sliding.ts'

/** The state of one id's rate limit. */
export interface Allowance {
  /** Whether the cost fitted within the limit. If it did not, it was not counted. */
  allowed: boolean
  /** The most that the id may take in one window. */
  limit: number
  /** How much the id may still take in the current window. */
  remaining: number
  /** The time at which the count next goes down, in seconds since the epoch. */
  reset: number
}

interface Limits {
  /** How much one id may take in a window. Default: 2500. */
  max?: number
  /** The window's length, in milliseconds or as a time such as `1m`. Default: `1h`. */
  duration?: number | string
}

interface Scripting {
  eval(script: string, keyCount: number, ...args: (string | number)[]): Promise<unknown>
}

export interface LimiterOptions extends Limits {
  /**
   * A `fixed` window, the default, starts at an id's first take. It can let up to twice `max` through around its end.
   * A `sliding` window never lets more than `max` through in `duration`, but has to remember every take.
   */
  window?: 'fixed' | 'sliding'
  /** The prefix of each key in Redis. Default: `descry:limit`. */
  namespace?: string
  /** An ioredis client, which shares the counts between processes. While Redis is down, each process counts alone. */
  redis?: Scripting
}

/** A rate limiter, which counts usage by id. `createLimiter` returns one. */
export interface Limiter {
  /** Counts `cost` against the id if it fits within the limit. The default cost is 1. */
  take(id: string, overrides?: Limits & { cost?: number }): Promise<Allowance>
  /** Returns what `take` would return, without counting anything. */
  peek(id: string, overrides?: Limits): Promise<Allowance>
}

const ALGORITHMS = { fixed, sliding }

const LIMITS = {
  max: { schema: v.optional(wholeNumber(0)), about: '', expects: 'a whole number', setBy: 'operator' },
  duration: {
    schema: v.optional(duration(1, 366 * DAY)),
    about: '',
    expects: 'milliseconds, or a time such as "90s" or "1h", of up to a year',
    setBy: 'operator',
  },
  cost: { schema: v.optional(wholeNumber(1)), about: '', expects: 'a whole number, at least 1', setBy: 'operator' },
} satisfies OptionTable

/**
 * Creates a rate limiter with fixed or sliding windows, in memory or on Redis.
 *
 * @example
 * const limiter = createLimiter({ max: 100, duration: '1m' })
 * const { allowed, reset } = await limiter.take(userId)
 */
export function createLimiter(options: LimiterOptions = {}): Limiter {
  const { namespace = 'descry:limit', window = 'fixed', redis, ...limits } = options
  if (!Object.hasOwn(ALGORITHMS, window))
    throw new DescryError('invalid_option', 'The option "window" must be "fixed" or "sliding".')
  // An unusable client would look like a Redis outage, and each process would silently count alone.
  if (redis !== undefined && typeof redis?.eval !== 'function') {
    throw new DescryError('invalid_option', 'The option "redis" must be an ioredis client, as in new Redis(url).')
  }
  const own = { max: 2500, duration: HOUR, cost: 1, ...checkedLimits(limits) }
  const { inMemory, script, infix } = ALGORITHMS[window]
  const countInMemory = inMemory()

  async function countOnRedis(
    shared: Scripting,
    id: string,
    cost: number,
    max: number,
    length: number,
  ): Promise<WindowCount> {
    try {
      const [used, left] = (await shared.eval(script, 1, `${namespace}:${infix}${id}`, cost, max, length)) as [
        number,
        number,
      ]
      return { used, endsAt: Date.now() + (left < 0 ? length : left) }
    } catch {
      return countInMemory(id, cost, max, length)
    }
  }

  async function count(id: string, overrides: Limits | undefined, isCounted: boolean): Promise<Allowance> {
    if (typeof id !== 'string') {
      throw new DescryError('invalid_option', 'A limit is counted by an id. Pass one as a string.')
    }
    const { max, duration: length, cost } = overrides ? { ...own, ...checkedLimits(overrides) } : own
    const counted = isCounted ? cost : 0
    const { used, endsAt } = redis
      ? await countOnRedis(redis, id, counted, max, length)
      : countInMemory(id, counted, max, length)
    const allowed = used + cost <= max
    const remaining = Math.max(0, max - used - (allowed ? counted : 0))
    return { allowed, limit: max, remaining, reset: Math.ceil(endsAt / 1000) }
  }

  return { take: (id, overrides) => count(id, overrides, true), peek: (id, overrides) => count(id, overrides, false) }
}

function checkedLimits(given: Limits): { max?: number; duration?: number; cost?: number } {
  const unknownName = Object.keys(given).find((name) => !Object.hasOwn(LIMITS, name))
  if (unknownName)
    throw new DescryError('invalid_option', `A limit has no option "${unknownName}". It takes max, duration and cost.`)
  const values = Object.entries(parseOptions(LIMITS, { ...given }))
  return Object.fromEntries(values.filter(([, value]) => value !== undefined))
}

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
  /** Whether the cost fitted. One that did not is not counted. */
  allowed: boolean
  /** The most that the id may take in one window. */
  limit: number
  /** How much the id may still take in the current window. */
  remaining: number
  /** When the count next goes down, in epoch seconds. */
  reset: number
}

interface Limits {
  /** How much one id may take in a window. Default: 2500. */
  max?: number
  /** The window's length: milliseconds, or a time such as `1h`, the default. */
  duration?: number | string
}

interface Scripting {
  eval(script: string, keyCount: number, ...args: (string | number)[]): Promise<unknown>
}

export interface LimiterOptions extends Limits {
  /**
   * A `fixed` window, the default, opens with an id's first take, and lets up to twice `max` through around its end.
   * A `sliding` one never lets more than `max` through in `duration`, and remembers each take for that.
   */
  window?: 'fixed' | 'sliding'
  /** Begins each key in Redis. Default: `descry:limit`. */
  namespace?: string
  /** An ioredis client, to share the counts between processes. While it fails, each counts by itself. */
  redis?: Scripting
}

/** A rate limiter, which counts usage by id. `createLimiter` returns one. */
export interface Limiter {
  /** Counts `cost`, 1 by default, if it fits. */
  take(id: string, overrides?: Limits & { cost?: number }): Promise<Allowance>
  /** What `take` would find. Counts nothing. */
  peek(id: string, overrides?: Limits): Promise<Allowance>
}

const COUNTERS = { fixed, sliding }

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
 * A rate limiter with fixed or sliding windows, in memory or on Redis.
 *
 * @example
 * const limiter = createLimiter({ max: 100, duration: '1m' })
 * const { allowed, reset } = await limiter.take(userId)
 */
export function createLimiter(options: LimiterOptions = {}): Limiter {
  const { namespace = 'descry:limit', window = 'fixed', redis, ...limits } = options
  if (!Object.hasOwn(COUNTERS, window))
    throw new DescryError('invalid_option', 'The option "window" must be "fixed" or "sliding".')
  // A client that cannot be used would pass for a Redis that is away, and each process would count by itself.
  if (redis !== undefined && typeof redis?.eval !== 'function') {
    throw new DescryError('invalid_option', 'The option "redis" must be an ioredis client, as in new Redis(url).')
  }
  const own = { max: 2500, duration: HOUR, cost: 1, ...checkedLimits(limits) }
  const { inMemory: here, script, infix } = COUNTERS[window]
  const countHere = here()

  async function countOn(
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
      return countHere(id, cost, max, length)
    }
  }

  async function count(id: string, overrides: Limits | undefined, isCounted: boolean): Promise<Allowance> {
    if (typeof id !== 'string') {
      throw new DescryError('invalid_option', 'A limit is counted by an id. Pass one as a string.')
    }
    const { max, duration: length, cost } = overrides ? { ...own, ...checkedLimits(overrides) } : own
    const counted = isCounted ? cost : 0
    const { used, endsAt } = redis
      ? await countOn(redis, id, counted, max, length)
      : countHere(id, counted, max, length)
    const allowed = used + cost <= max
    const remaining = Math.max(0, max - used - (allowed ? counted : 0))
    return { allowed, limit: max, remaining, reset: Math.ceil(endsAt / 1000) }
  }

  return { take: (id, overrides) => count(id, overrides, true), peek: (id, overrides) => count(id, overrides, false) }
}

function checkedLimits(given: Limits): { max?: number; duration?: number; cost?: number } {
  const stray = Object.keys(given).find((name) => !Object.hasOwn(LIMITS, name))
  if (stray)
    throw new DescryError('invalid_option', `A limit has no option "${stray}". It takes max, duration and cost.`)
  const values = Object.entries(parseOptions(LIMITS, { ...given }))
  return Object.fromEntries(values.filter(([, value]) => value !== undefined))
}

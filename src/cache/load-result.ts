import { hasCode } from '../model/errors.ts'
import { isLocalFault } from '../model/local-faults.ts'
import { MINUTE } from '../model/options/cache.ts'
import type { Settings } from '../model/options/index.ts'
import type { Validators } from '../net/conditional.ts'
import { OverloadedError } from '../net/overloaded-error.ts'
import { ThrottledError } from '../net/politeness/throttle.ts'
import type { CacheEntry } from './entry.ts'

export interface Loaded {
  body: string
  /** The URL that the value came from, after redirects. */
  url?: string
  validators?: Validators
  /**
   * Says that a later load may give more, so the value is stored as a negative entry. A `degraded` value is usable and
   * lacks only an extra. An `incomplete` one lacks some or all of the page.
   */
  shortfall?: 'degraded' | 'incomplete'
  /** Whether the deadline cut the load short, so that a longer timeout may give more. */
  timedOut?: boolean
  /** Whether the site says that the page does not exist. */
  isGone?: boolean
  /** Whether it was fetched over http, in which case it must not be served for an https link. */
  isOverHttp?: boolean
  /** A fuller value that is still being loaded. It resolves to `undefined` if nothing was gained. */
  completed?: Promise<Loaded | undefined>
}

/** The result of a load, with the entry to store for it. */
export interface LoadResult extends Pick<Loaded, 'url' | 'shortfall' | 'isGone' | 'isOverHttp'> {
  entry: CacheEntry
  cause?: unknown
  completed?: Promise<LoadResult | undefined>
  /** The time at which the link was invalidated, if that happened during the load. */
  voidedAt?: number
}

interface LoadAttempt {
  settings: Settings
  /** The milliseconds of the timeout that were left after waiting for a permit. */
  timeLeft: number
  startedAt: number
  /** The previewer's own `ttl`. One caller's shorter `ttl` must not shorten an entry's life for the others. */
  minTtl: number
}

export const NEGATIVE_TTL = MINUTE
/** This is longer than `NEGATIVE_TTL` so that a site whose extra always fails is not fetched every minute. */
const DEGRADED_TTL = 10 * MINUTE
const MIN_FAILURE_TTL = 1000
/** Only these failures depend on the site, so only they are cached. */
const CACHEABLE_CODES = [
  'network',
  'timeout',
  'http_status',
  'too_many_redirects',
  'too_large',
  'blocked_address',
  'blocked_by_policy',
] as const

function effortOf({ settings, timeLeft }: LoadAttempt, timedOut: boolean | undefined): CacheEntry['effort'] {
  return { timeout: timedOut ? timeLeft : Number.MAX_SAFE_INTEGER, retries: settings.retries }
}

function timesOf({ startedAt }: LoadAttempt, ttl: number): Pick<CacheEntry, 'startedAt' | 'storedAt' | 'expiresAt'> {
  const storedAt = Date.now()
  return { startedAt, storedAt, expiresAt: storedAt + Math.ceil(ttl) }
}

function ttlOf({ shortfall, validators }: Loaded, { settings, minTtl }: LoadAttempt): number {
  if (shortfall) return shortfall === 'degraded' ? DEGRADED_TTL : NEGATIVE_TTL
  // An entry with validators is kept past its `ttl`, because a 304 can then make it fresh again.
  return Math.max(settings.ttl, minTtl) * (validators ? 2 : 1)
}

export function resultOfLoad(loaded: Loaded, attempt: LoadAttempt): LoadResult {
  const { body, url, validators, shortfall, timedOut, isGone, isOverHttp } = loaded
  const negative = shortfall && { effort: effortOf(attempt, timedOut), isDegraded: shortfall === 'degraded' }
  const entry = { body, validators, ...negative, ...timesOf(attempt, ttlOf(loaded, attempt)) }
  const completed = loaded.completed?.then((fuller) => fuller && resultOfLoad(fuller, attempt))
  return { entry, url, shortfall, isGone, isOverHttp, completed }
}

/** Returns the result with no lifetime, so that neither this cache nor one downstream keeps it. */
export const uncacheable = (result: LoadResult): LoadResult => ({
  ...result,
  entry: { ...result.entry, expiresAt: result.entry.storedAt },
})

export const isCacheable = ({ entry }: LoadResult): boolean => entry.expiresAt > entry.storedAt

/** Turns a site's failure into a negative entry. Any other error is rethrown. */
export function resultOfFailure(error: unknown, attempt: LoadAttempt): LoadResult {
  const isOwnFault = error instanceof ThrottledError || error instanceof OverloadedError || isLocalFault(error)
  if (isOwnFault || !hasCode(error, ...CACHEABLE_CODES)) throw error
  const { code, status, url, retryAfter, cause } = error
  const message = error.message.replace(`within ${attempt.timeLeft} ms`, `within ${attempt.settings.timeout} ms`)
  const ttl = Math.min(NEGATIVE_TTL, Math.max(MIN_FAILURE_TTL, retryAfter ?? NEGATIVE_TTL))
  const failure = { code, message, status, url, retryAfter }
  const entry = { body: '', failure, effort: effortOf(attempt, code === 'timeout'), ...timesOf(attempt, ttl) }
  return { entry, url, cause, shortfall: 'incomplete', isGone: status === 404 || status === 410 }
}

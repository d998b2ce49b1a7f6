import { hasCode } from '../model/errors.ts'
import { MINUTE } from '../model/options/cache.ts'
import type { Settings } from '../model/options/index.ts'
import type { Validators } from '../net/conditional.ts'
import { ThrottledError } from '../net/politeness/throttle.ts'
import type { CacheEntry } from './entry.ts'

export interface Loaded {
  body: string
  validators?: Validators
  /** Less than the real thing, as a wall is. */
  isSetback?: boolean
  /** The time ran out, so more of it might give more. */
  wasCutShort?: boolean
  /** The site says that there is no such page. */
  isGone?: boolean
  /** It was reached over http, and is no answer for a link that says https. */
  isOverHttp?: boolean
}

/** What came of a fetch, as an entry. */
export interface LoadResult extends Pick<Loaded, 'isGone' | 'isOverHttp'> {
  entry: CacheEntry
  cause?: unknown
}

interface LoadAttempt {
  settings: Settings
  /** The milliseconds that it had, once its turn had come. */
  left: number
  startedAt: number
  /** The previewer's own ttl: one caller's short one does not shorten an entry's life for the rest. */
  leastTtl: number
}

export const NEGATIVE_TTL = MINUTE
const LEAST_SETBACK_TTL = 1000
const OF_THE_SITE = [
  'network',
  'timeout',
  'http_status',
  'too_many_redirects',
  'too_large',
  'blocked_address',
  'blocked_by_policy',
] as const

function effortOf({ settings, left }: LoadAttempt, wasCutShort: boolean | undefined): CacheEntry['effort'] {
  return { timeout: wasCutShort ? left : Number.MAX_SAFE_INTEGER, retries: settings.retries }
}

function timesOf(
  { startedAt }: LoadAttempt,
  keptFor: number,
): Pick<CacheEntry, 'startedAt' | 'storedAt' | 'expiresAt'> {
  const storedAt = Date.now()
  return { startedAt: startedAt, storedAt, expiresAt: storedAt + Math.ceil(keptFor) }
}

export function resultOfLoad(loaded: Loaded, attempt: LoadAttempt): LoadResult {
  const { body, validators, isSetback, wasCutShort, isGone, isOverHttp } = loaded
  // With validators it is of use past its time.
  const keptFor = isSetback ? NEGATIVE_TTL : Math.max(attempt.settings.ttl, attempt.leastTtl) * (validators ? 2 : 1)
  const effort = isSetback ? effortOf(attempt, wasCutShort) : undefined
  return { entry: { body, validators, effort, ...timesOf(attempt, keptFor) }, isGone, isOverHttp: isOverHttp }
}

/** Throws again what is not the site's own failure. */
export function resultOfFailure(error: unknown, attempt: LoadAttempt): LoadResult {
  if (error instanceof ThrottledError || !hasCode(error, ...OF_THE_SITE)) throw error
  const { code, status, url, retryAfter, cause } = error
  const message = error.message.replace(`within ${attempt.left} ms`, `within ${attempt.settings.timeout} ms`)
  const keptFor = Math.min(NEGATIVE_TTL, Math.max(LEAST_SETBACK_TTL, retryAfter ?? NEGATIVE_TTL))
  const failure = { code, message, status, url, retryAfter }
  const entry = { body: '', failure, effort: effortOf(attempt, code === 'timeout'), ...timesOf(attempt, keptFor) }
  return { entry, cause, isGone: status === 404 || status === 410 }
}

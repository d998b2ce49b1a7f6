import { hasCode } from '../model/errors.ts'
import { MINUTE } from '../model/options/cache.ts'
import type { Settings } from '../model/options/index.ts'
import type { Validators } from '../net/conditional.ts'
import { Postponed } from '../net/manners/manners.ts'
import type { Entry } from './entry.ts'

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
  fellBack?: boolean
}

/** What came of a fetch, as an entry. */
export interface Landing extends Pick<Loaded, 'isGone' | 'fellBack'> {
  entry: Entry
  cause?: unknown
}

interface Attempt {
  settings: Settings
  /** The milliseconds that it had, once its turn had come. */
  left: number
  begunAt: number
  /** The previewer's own ttl: one caller's short one does not shorten an entry's life for the rest. */
  leastTtl: number
}

export const SETBACK_TTL = MINUTE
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

function effortOf({ settings, left }: Attempt, wasCutShort: boolean | undefined): Entry['effort'] {
  return { timeout: wasCutShort ? left : Number.MAX_SAFE_INTEGER, retries: settings.retries }
}

function timesOf({ begunAt }: Attempt, keptFor: number): Pick<Entry, 'begunAt' | 'storedAt' | 'keptUntil'> {
  const storedAt = Date.now()
  return { begunAt, storedAt, keptUntil: storedAt + Math.ceil(keptFor) }
}

export function landed(loaded: Loaded, attempt: Attempt): Landing {
  const { body, validators, isSetback, wasCutShort, isGone, fellBack } = loaded
  // With validators it is of use past its time.
  const keptFor = isSetback ? SETBACK_TTL : Math.max(attempt.settings.ttl, attempt.leastTtl) * (validators ? 2 : 1)
  const effort = isSetback ? effortOf(attempt, wasCutShort) : undefined
  return { entry: { body, validators, effort, ...timesOf(attempt, keptFor) }, isGone, fellBack }
}

/** Throws again what is not the site's own failure. */
export function failed(error: unknown, attempt: Attempt): Landing {
  if (error instanceof Postponed || !hasCode(error, ...OF_THE_SITE)) throw error
  const { code, status, url, retryAfter, cause } = error
  const message = error.message.replace(`within ${attempt.left} ms`, `within ${attempt.settings.timeout} ms`)
  const keptFor = Math.min(SETBACK_TTL, Math.max(LEAST_SETBACK_TTL, retryAfter ?? SETBACK_TTL))
  const failure = { code, message, status, url, retryAfter }
  const entry = { body: '', failure, effort: effortOf(attempt, code === 'timeout'), ...timesOf(attempt, keptFor) }
  return { entry, cause, isGone: status === 404 || status === 410 }
}

import type { ErrorCode } from '../model/errors.ts'
import type { Validators } from '../net/conditional.ts'

/** Raise this when `CacheEntry` or `Preview` changes in a way that would make an older entry wrong. */
const FORMAT = 3

export interface CachedFailure {
  code: ErrorCode
  message: string
  status?: number
  url?: string
  retryAfter?: number
}

export interface CacheEntry {
  /** All three times are in milliseconds since the epoch. */
  storedAt: number
  /** The time at which its fetch began. */
  startedAt: number
  expiresAt: number
  body: string
  validators?: Validators
  failure?: CachedFailure
  /** The group of the page that the link redirected to. Invalidating that group voids this entry too. */
  redirectGroup?: string
  /** Only a negative entry has this. A caller that allows more time or more retries ignores the entry. */
  effort?: { timeout: number; retries: number }
  /** Whether this negative entry holds a usable preview that lacks only an extra. */
  isDegraded?: boolean
}

/** Returns the groups that an entry belongs to, given the group of its key. */
export const groupsOf = (group: string, { redirectGroup }: CacheEntry): string[] =>
  redirectGroup ? [group, redirectGroup] : [group]

/** Encodes an entry as a line of JSON followed by the raw body, so that the body is never escaped or parsed. */
export const encodeEntry = ({ body, ...metadata }: CacheEntry): string =>
  `${JSON.stringify({ format: FORMAT, length: body.length, ...metadata })}\n${body}`

/** Returns `undefined` for a damaged entry, or for one of another format. */
export function decodeEntry(stored: unknown): CacheEntry | undefined {
  if (typeof stored !== 'string') return undefined
  const end = stored.indexOf('\n')
  try {
    const { format, length, ...metadata } = JSON.parse(stored.slice(0, end))
    const body = stored.slice(end + 1)
    return format === FORMAT && length === body.length ? { ...metadata, body } : undefined
  } catch {
    return undefined
  }
}

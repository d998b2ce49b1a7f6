import type { ErrorCode } from '../model/errors.ts'
import type { Validators } from '../net/conditional.ts'

/** Raise it when `Entry` or `Preview` changes so that an older entry would be misread. */
const FORMAT = 1

export interface CachedFailure {
  code: ErrorCode
  message: string
  status?: number
  url?: string
  retryAfter?: number
}

export interface CacheEntry {
  /** Epoch milliseconds. */
  storedAt: number
  /** When its fetch began. */
  startedAt: number
  expiresAt: number
  body: string
  validators?: Validators
  failure?: CachedFailure
  /** Of a setback: how hard it was tried. It is no answer for a caller who would try harder. */
  effort?: { timeout: number; retries: number }
}

/** A line of JSON, and then the body as it is. */
export const encodeEntry = ({ body, ...about }: CacheEntry): string =>
  `${JSON.stringify({ format: FORMAT, length: body.length, ...about })}\n${body}`

/** Nothing for an entry of another format, or a damaged one. */
export function decodeEntry(stored: unknown): CacheEntry | undefined {
  if (typeof stored !== 'string') return undefined
  const end = stored.indexOf('\n')
  try {
    const { format, length, ...about } = JSON.parse(stored.slice(0, end))
    const body = stored.slice(end + 1)
    return format === FORMAT && length === body.length ? { ...about, body } : undefined
  } catch {
    return undefined
  }
}

/**
 * Why a call failed. A later release may add codes.
 *
 * - `invalid_url`, `invalid_option`: the input or an option is not valid.
 * - `blocked_address`, `blocked_by_policy`: the SSRF guard, or `blockUrls`, `blockTitles` or `robots`, refused the link.
 * - `network`, `timeout`, `too_many_redirects`, `http_status`, `too_large`: the site gave nothing usable.
 * - `missing_dependency`: an optional package or program is not installed.
 * - `internal`: Descry itself failed. The error's `cause` holds the original error.
 */
export type ErrorCode =
  | 'invalid_url'
  | 'invalid_option'
  | 'blocked_address'
  | 'blocked_by_policy'
  | 'network'
  | 'timeout'
  | 'too_many_redirects'
  | 'http_status'
  | 'too_large'
  | 'missing_dependency'
  | 'internal'

interface ErrorDetails {
  status?: number
  url?: string
  retryAfter?: number
  cause?: unknown
}

/**
 * The error with which Descry's functions reject. Its `code` says why, and its message says what to do about it.
 *
 * @example
 * try {
 *   await preview(link)
 * } catch (error) {
 *   if (error instanceof DescryError && error.status === 404) markAsDead(link)
 * }
 */
export class DescryError extends Error {
  /** Always `DescryError`. */
  override readonly name = 'DescryError'
  /** The kind of failure. Test this rather than the message, whose wording may change. */
  readonly code: ErrorCode
  /** The HTTP status that the server answered with, if it answered. */
  declare readonly status?: number
  /** The URL that answered with `status`, after redirects. */
  declare readonly url?: string
  /** How long to wait before trying again, in milliseconds, if the server or a rate limit says so. */
  declare readonly retryAfter?: number

  constructor(code: ErrorCode, message: string, { status, url, retryAfter, cause }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause })
    this.code = code
    if (status !== undefined) this.status = status
    if (url !== undefined) this.url = url
    if (retryAfter !== undefined) this.retryAfter = retryAfter
  }

  /** Returns the parts of the error that are safe to show or to send to a client. */
  toJSON(): { code: ErrorCode; message: string; status?: number } {
    return { code: this.code, message: this.message, ...(this.status !== undefined && { status: this.status }) }
  }
}

export const hasCode = <Code extends ErrorCode>(
  error: unknown,
  ...codes: Code[]
): error is DescryError & { code: Code } => error instanceof DescryError && (codes as ErrorCode[]).includes(error.code)

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))

/**
 * Finds a programming mistake in an error or among its causes. The engine throws these three types when code is wrong.
 * Node uses them for bad input too, but then adds a `code`.
 */
export function findBug(error: unknown, depth = 0): Error | undefined {
  if (!(error instanceof Error) || depth > 8) return undefined
  if (error instanceof DescryError && error.code !== 'internal') return undefined
  const isBugType = error instanceof TypeError || error instanceof ReferenceError || error instanceof RangeError
  return isBugType && !('code' in error) ? error : findBug(error.cause, depth + 1)
}

/** Every failure that Descry expects is a `DescryError`, so any other is Descry's own. */
export function toDescryError(error: unknown): DescryError {
  if (error instanceof DescryError) return error
  const message = `Descry itself failed (${String(error).split('\n')[0]}). If this happens again, please report it.`
  return new DescryError('internal', message, { cause: error })
}

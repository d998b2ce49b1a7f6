/** The reason why a call failed, as found in `DescryError.code`. */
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

interface ErrorDetails {
  status?: number
  url?: string
  retryAfter?: number
  cause?: unknown
}

/**
 * Why a link has no preview. The message says what to do about it.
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
  /** The reason for the failure, for programs to match on. */
  readonly code: ErrorCode
  /** The server's status, for `http_status`. */
  declare readonly status?: number
  /** The address that gave the status, after redirects. */
  declare readonly url?: string
  /** How long the server asked to be left alone, in milliseconds. */
  declare readonly retryAfter?: number

  constructor(code: ErrorCode, message: string, { status, url, retryAfter, cause }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause })
    this.code = code
    if (status !== undefined) this.status = status
    if (url !== undefined) this.url = url
    if (retryAfter !== undefined) this.retryAfter = retryAfter
  }

  /** Returns the code, the message and any status, for `JSON.stringify`. */
  toJSON(): { code: ErrorCode; message: string; status?: number } {
    return { code: this.code, message: this.message, ...(this.status !== undefined && { status: this.status }) }
  }
}

export const hasCode = (error: unknown, ...codes: ErrorCode[]): error is DescryError =>
  error instanceof DescryError && codes.includes(error.code)

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))

import { STATUS_CODES } from 'node:http'
import type { FastifyReply } from 'fastify'
import { CachedError } from '../../cache/cache.ts'
import { DescryError, type ErrorCode } from '../../model/errors.ts'
import { isLocalFault, localFaultError } from '../../model/local-faults.ts'
import { OverloadedError } from '../../net/overloaded-error.ts'

/** An error of the service itself, with its HTTP status. A route may throw this or a `DescryError`. */
export class Problem extends Error {
  readonly status: number
  readonly code: string
  readonly headers: Record<string, string | number>

  constructor(status: number, code: string, message: string, headers: Record<string, string | number> = {}) {
    super(message)
    this.status = status
    this.code = code
    this.headers = headers
  }
}

const STATUSES: Record<Exclude<ErrorCode, 'internal'>, number> = {
  invalid_url: 400,
  invalid_option: 400,
  blocked_address: 403,
  blocked_by_policy: 403,
  network: 502,
  timeout: 504,
  too_many_redirects: 502,
  http_status: 502,
  too_large: 422,
  missing_dependency: 501,
}

/** Every 401 must carry this header (RFC 9110, section 15.5.2). */
export const AUTH_CHALLENGE = { 'www-authenticate': 'Bearer realm="Descry"' }

export const badRequest = (message: string): DescryError => new DescryError('invalid_option', message)

export const overloaded = (): Problem =>
  new Problem(503, 'overloaded', 'The service is overloaded. Try again shortly.', { 'retry-after': 1 })

export const unavailable = (what: string): Problem =>
  new Problem(503, 'unavailable', `${what} is unreachable, locked or full. Try again shortly.`, { 'retry-after': 1 })

/** Converts any error to what a caller may be told about it. */
export function toProblem(error: unknown): Problem {
  if (error instanceof Problem) return error
  if (isLocalFault(error)) return new Problem(503, 'overloaded', localFaultError(error).message, { 'retry-after': 1 })
  if (error instanceof OverloadedError) return overloaded()
  // The message of an internal error is for the log only.
  if (error instanceof DescryError && error.code !== 'internal') {
    const isGone = error.status === 404 || error.status === 410
    const headers = error.retryAfter ? { 'retry-after': Math.ceil(error.retryAfter / 1000) } : undefined
    return new Problem(isGone ? 404 : STATUSES[error.code], error.code, error.message, headers)
  }
  // Fastify's own errors have a `statusCode`, for example when a body is too large or does not match its type.
  const { statusCode = 500, message = '' } = Object(error) as { statusCode?: number; message?: string }
  if (statusCode === 413) return new Problem(413, 'too_large', 'The request body is too large. Send a smaller one.')
  if (statusCode === 415)
    return new Problem(
      415,
      'invalid_request',
      'This route does not take that Content-Type. For JSON, send application/json.',
    )
  if (statusCode >= 400 && statusCode < 500) return new Problem(statusCode, 'invalid_request', message)
  return new Problem(500, 'internal', "The service failed. Its log has the cause, under this request's id.")
}

/** Sets the status and headers for a failure, and logs one that is the service's fault. */
export function prepareErrorReply(reply: FastifyReply, error: unknown): Problem {
  const problem = toProblem(error)
  if (problem.status === 500) reply.log.error({ reqId: reply.request.id, err: error }, 'request failed')
  if (error instanceof CachedError) reply.header('x-cache-status', error.cacheStatus)
  reply.request.problemCode = problem.code
  reply.code(problem.status).headers(problem.headers).header('cache-control', 'no-store').removeHeader('etag')
  return problem
}

/** Serialises a problem as RFC 9457 describes. */
export const problemJson = ({ status, code, message }: Problem, more?: object): string =>
  JSON.stringify({ type: 'about:blank', title: STATUS_CODES[status], status, code, detail: message, ...more })

export function sendProblem(reply: FastifyReply, error: unknown): FastifyReply {
  const originStatus = error instanceof DescryError ? error.status : undefined
  const json = problemJson(prepareErrorReply(reply, error), { originStatus, requestId: reply.request.id })
  // It is sent as bytes, because for a string Fastify would add a charset, which this type does not have.
  return reply.type('application/problem+json').send(Buffer.from(json))
}

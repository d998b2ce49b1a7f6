import { causesOf, codesOf } from './errors.ts'

/** The host resolved, but refused the connection or did not speak TLS on it. No request was sent. */
export class ConnectError extends Error {}

const CONNECT_TIMEOUT = /^(?:ETIMEDOUT|UND_ERR_CONNECT_TIMEOUT)$/
const NO_CONNECTION = /^(?:ECONN(?:REFUSED|RESET)|E(?:HOST|NET)UNREACH|EPIPE|EPROTO|ERR_SSL_\w+)$/
const CERTIFICATE_ERROR = /CERT|KEY_TOO_SMALL|MD_TOO_WEAK|UNKNOWN_CA/

/** Wraps a failure to connect in a `ConnectError`. Certificate errors are left out, so that they never lead to http. */
export function markConnectError(error: unknown): unknown {
  const codes = codesOf(error)
  const failedToConnect =
    codes.some((code) => NO_CONNECTION.test(code) || CONNECT_TIMEOUT.test(code)) &&
    !codes.some((code) => CERTIFICATE_ERROR.test(code))
  return failedToConnect ? new ConnectError('No connection', { cause: error }) : error
}

export const isConnectError = (error: unknown): boolean =>
  causesOf(error).some((cause) => cause instanceof ConnectError)

export const isConnectTimeout = (error: unknown): boolean => codesOf(error).some((code) => CONNECT_TIMEOUT.test(code))

export const connectTimeoutError = (milliseconds: number): Error =>
  Object.assign(new Error(`No connection within ${milliseconds} ms`), { code: 'ETIMEDOUT' })

import { causesOf, codesOf } from './errors.ts'

/** Nothing was sent: the host is known, but took no connection, or spoke no TLS on it. */
export class ConnectError extends Error {}

const TOO_SLOW = /^(?:ETIMEDOUT|UND_ERR_CONNECT_TIMEOUT)$/
const NO_CONNECTION = /^(?:ECONN(?:REFUSED|RESET)|E(?:HOST|NET)UNREACH|EPIPE|EPROTO|ERR_SSL_\w+)$/
const OF_A_CERTIFICATE = /CERT|KEY_TOO_SMALL|MD_TOO_WEAK|UNKNOWN_CA/

/** Marks an error that was met while connecting. A certificate's fault, or an unknown one, stays as it is. */
export function markConnectError(error: unknown): unknown {
  const codes = codesOf(error)
  const isUnconnected =
    codes.some((code) => NO_CONNECTION.test(code) || TOO_SLOW.test(code)) &&
    !codes.some((code) => OF_A_CERTIFICATE.test(code))
  return isUnconnected ? new ConnectError('No connection', { cause: error }) : error
}

export const isConnectError = (error: unknown): boolean =>
  causesOf(error).some((cause) => cause instanceof ConnectError)

export const isConnectTimeout = (error: unknown): boolean => codesOf(error).some((code) => TOO_SLOW.test(code))

export const connectTimeoutError = (milliseconds: number): Error =>
  Object.assign(new Error(`No connection within ${milliseconds} ms`), { code: 'ETIMEDOUT' })

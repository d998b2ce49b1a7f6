import type { LookupAddress } from 'node:dns'
import net, { type Socket } from 'node:net'
import tls, { type ConnectionOptions } from 'node:tls'
import type { buildConnector } from 'undici'
import { markConnectError } from '../connect-error.ts'
import type { AddressGuard } from '../guard/guard.ts'
import type { Resolve } from './dns/resolve.ts'
import { type ConnectLimits, connectHappyEyeballs } from './happy-eyeballs.ts'

export interface ConnectTarget {
  /** A host name or an IP address. An IPv6 address has no brackets. */
  host: string
  port: number
}

/** Opens a connection, which uses TLS if `secure` is given. */
export type Connect = (target: ConnectTarget, limits: ConnectLimits, secure?: ConnectionOptions) => Promise<Socket>

/** The preview's deadline usually ends a connection attempt before this does. */
export const DEFAULT_CONNECT_TIMEOUT = 30_000
const KEEP_ALIVE_DELAY = 60_000
const DEFAULT_PORTS: Record<string, number> = { 'https:': 443, 'socks5:': 1080 }

export const targetOf = ({ hostname, port, protocol }: URL): ConnectTarget => ({
  host: hostname.replace(/^\[|\]$/g, ''),
  port: Number(port) || (DEFAULT_PORTS[protocol] ?? 80),
})

/** Returns the name for TLS Server Name Indication, which must not be an IP address (RFC 6066, section 3). */
export const serverNameOf = (host: string): string | undefined => (net.isIP(host) ? undefined : host)

export function createDirectConnect(
  findAddresses: (target: ConnectTarget, signal?: AbortSignal) => Promise<LookupAddress[]>,
): Connect {
  return async (target, limits, secure) => {
    const socket = await connectHappyEyeballs({
      ...limits,
      addresses: () => findAddresses(target, limits.signal),
      readyAt: secure ? 'secureConnect' : 'connect',
      open(lookup) {
        const options = { ...target, lookup, autoSelectFamily: false }
        return secure ? tls.connect({ ...secure, ...options }) : net.connect(options)
      },
    })
    return socket.setNoDelay(true).setKeepAlive(true, KEEP_ALIVE_DELAY)
  }
}

/**
 * Returns a lookup that applies the SSRF guard. The socket connects to exactly the addresses that were checked, which
 * prevents DNS rebinding: the name cannot resolve differently between the check and the connection.
 */
export const createGuardedLookup =
  (guard: AddressGuard, resolve: Resolve) =>
  async ({ host, port }: ConnectTarget, signal?: AbortSignal): Promise<LookupAddress[]> =>
    guard.filterAddresses(host, port, await resolve(host, signal))

/** Adapts a promise-returning function to undici's callback interface. */
export function toUndiciConnector(connect: (servername?: string) => Promise<Socket>): buildConnector.connector {
  return ({ servername }, done) =>
    connect(servername || undefined).then(
      (socket) => done(null, socket),
      (error: unknown) => done(markConnectError(error) as Error, null),
    )
}

import type { LookupAddress } from 'node:dns'
import net, { type Socket } from 'node:net'
import tls, { type ConnectionOptions } from 'node:tls'
import type { buildConnector } from 'undici'
import { markConnectError } from '../connect-error.ts'
import type { AddressGuard } from '../guard/guard.ts'
import type { Resolve } from './dns/resolve.ts'
import { type ConnectLimits, connectHappyEyeballs } from './happy-eyeballs.ts'

export interface ConnectTarget {
  /** An IPv6 address has no brackets. */
  host: string
  port: number
}

/** Opens a connection, with TLS on it where `secure` is given. */
export type Connect = (target: ConnectTarget, limits: ConnectLimits, secure?: ConnectionOptions) => Promise<Socket>

/** The preview's own deadline mostly ends it sooner. */
export const DEFAULT_CONNECT_TIMEOUT = 30_000
const KEEP_ALIVE_DELAY = 60_000
const DEFAULT_PORTS: Record<string, number> = { 'https:': 443, 'socks5:': 1080 }

export const targetOf = ({ hostname, port, protocol }: URL): ConnectTarget => ({
  host: hostname.replace(/^\[|\]$/g, ''),
  port: Number(port) || (DEFAULT_PORTS[protocol] ?? 80),
})

/** What TLS calls a host by. An IP address is never sent as a name. */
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

/** A socket is handed only addresses that passed, so a name cannot change its answer between check and use. */
export const createGuardedLookup =
  (guard: AddressGuard, resolve: Resolve) =>
  async ({ host, port }: ConnectTarget, signal?: AbortSignal): Promise<LookupAddress[]> =>
    guard.filterAddresses(host, port, await resolve(host, signal))

/** For undici, which calls back. */
export function toUndiciConnector(connect: (servername?: string) => Promise<Socket>): buildConnector.connector {
  return ({ servername }, done) =>
    connect(servername || undefined).then(
      (socket) => done(null, socket),
      (error: unknown) => done(markConnectError(error) as Error, null),
    )
}

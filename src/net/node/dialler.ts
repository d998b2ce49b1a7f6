import type { LookupAddress } from 'node:dns'
import net, { type Socket } from 'node:net'
import tls, { type ConnectionOptions } from 'node:tls'
import type { buildConnector } from 'undici'
import type { AddressGuard } from '../guard/guard.ts'
import { whileConnecting } from '../unconnected.ts'
import type { Resolve } from './names/resolve.ts'
import { type Dial, raceToConnect } from './race.ts'

export interface Target {
  /** An IPv6 address has no brackets. */
  host: string
  port: number
}

/** Opens a connection, with TLS on it where `secure` is given. */
export type Route = (target: Target, dial: Dial, secure?: ConnectionOptions) => Promise<Socket>

/** The preview's own deadline mostly ends it sooner. */
export const USUAL_PATIENCE = 30_000
const KEEP_ALIVE_DELAY = 60_000
const DEFAULT_PORTS: Record<string, number> = { 'https:': 443, 'socks5:': 1080 }

export const targetOf = ({ hostname, port, protocol }: URL): Target => ({
  host: hostname.replace(/^\[|\]$/g, ''),
  port: Number(port) || (DEFAULT_PORTS[protocol] ?? 80),
})

/** What TLS calls a host by. An IP address is never sent as a name. */
export const serverNameOf = (host: string): string | undefined => (net.isIP(host) ? undefined : host)

export function directRoute(addressesOf: (target: Target, signal?: AbortSignal) => Promise<LookupAddress[]>): Route {
  return async (target, dial, secure) => {
    const socket = await raceToConnect({
      ...dial,
      addresses: () => addressesOf(target, dial.signal),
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
export const guardedAddresses =
  (guard: AddressGuard, resolve: Resolve) =>
  async ({ host, port }: Target, signal?: AbortSignal): Promise<LookupAddress[]> =>
    guard.dialable(host, port, await resolve(host, signal))

/** For undici, which calls back. */
export function connectorOf(connect: (servername?: string) => Promise<Socket>): buildConnector.connector {
  return ({ servername }, done) =>
    connect(servername || undefined).then(
      (socket) => done(null, socket),
      (error: unknown) => done(whileConnecting(error) as Error, null),
    )
}

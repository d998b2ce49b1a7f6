import { promises as dns, type LookupAddress } from 'node:dns'
import type { LookupFunction } from 'node:net'
import { buildConnector } from 'undici'
import type { AddressGuard } from '../guard/guard.ts'

export type Resolve = (host: string) => Promise<LookupAddress[]>

export const systemResolve: Resolve = (host) => dns.lookup(host, { all: true })

/** The socket is handed only addresses that passed, so a name cannot change its answer between check and use. */
export function guardedLookup(guard: AddressGuard, port: number, resolve: Resolve): LookupFunction {
  return (host, options, done) => {
    resolve(host)
      .then((found) => guard.dialable(host, port, found))
      .then(
        (passed) => (options.all ? done(null, passed) : done(null, passed[0]?.address ?? '', passed[0]?.family)),
        (error: Error) => done(error, ''),
      )
  }
}

/** Opens the connections to one port of one origin. */
export function guardedConnector(guard: AddressGuard, port: number, resolve: Resolve): buildConnector.connector {
  return buildConnector({ lookup: guardedLookup(guard, port, resolve), autoSelectFamily: true, timeout: 30_000 })
}

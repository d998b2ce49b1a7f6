import { parseUrl } from '../../text/links/parse.ts'
import { type Address, parseAddress, parseRange } from './addresses.ts'

export interface HostEndpoint {
  host: string
  port: number
  /** The IP address that `host` is or resolves to. */
  address?: Address
}

export type EndpointMatcher = (endpoint: HostEndpoint) => boolean

const ENTRY = /^(\*?\.)?([^\s/:@?#*[\]]+|\[[\da-f:.]+\])(?::(\d+))?$/i

export const normalizeHost = (host: string): string => host.toLowerCase().replace(/\.$/, '')

export function endpointOf(url: URL): HostEndpoint {
  const port = Number(url.port || (url.protocol === 'https:' ? 443 : 80))
  return { host: normalizeHost(url.hostname), port, address: parseAddress(url.hostname) }
}

/**
 * Parses a CIDR range, an address, a host or `*.host`. All but the range may have a port. With `wholeDomains`, a host
 * also matches its subdomains, as in `no_proxy`.
 */
export function parseHostEntry(entry: string, wholeDomains = false): EndpointMatcher | undefined {
  const range = parseRange(entry)
  if (range) return ({ address }) => address !== undefined && range(address)

  const [, wildcard, written, onlyPort] = ENTRY.exec(entry) ?? []
  const hostname = written && parseUrl(`http://${written}`)?.hostname
  if (!hostname) return undefined
  const name = normalizeHost(hostname)
  const isAddress = parseRange(name)
  return ({ host, port, address }) => {
    if (onlyPort && Number(onlyPort) !== port) return false
    if (isAddress) return address !== undefined && isAddress(address)
    if (host === name) return wholeDomains || !wildcard
    return (wholeDomains || wildcard !== undefined) && host.endsWith(`.${name}`)
  }
}

import { DescryError } from '../../model/errors.ts'
import { nonPublicRange, parseAddress } from './addresses.ts'
import { type EndpointMatcher, endpointOf, type HostEndpoint, normalizeHost, parseHostEntry } from './host-list.ts'

const LOOPBACK_NAME = /(?:^|\.)localhost$/
const LOOPBACK = parseAddress('127.0.0.1')

/**
 * The guard against server-side request forgery (SSRF), in which an attacker's link makes the server fetch from its own
 * network. It refuses every address that is not on the public internet, unless `allowPrivate` lists it.
 */
export class AddressGuard {
  readonly #allowed: EndpointMatcher[]

  constructor(allowPrivate: boolean | readonly string[]) {
    this.#allowed = typeof allowPrivate === 'boolean' ? [() => allowPrivate] : allowPrivate.map(parseAllowedEntry)
  }

  /** Checks what is known without a DNS lookup: an IP address in the URL, or a `localhost` name. */
  checkUrl(url: URL): void {
    const endpoint = endpointOf(url)
    this.#check(LOOPBACK_NAME.test(endpoint.host) ? { ...endpoint, address: LOOPBACK } : endpoint)
  }

  /** Returns those of a host's resolved addresses that are allowed. Throws if all of them are blocked. */
  filterAddresses<Found extends { address: string }>(host: string, port: number, found: readonly Found[]): Found[] {
    const endpointAt = ({ address }: Found): HostEndpoint => ({
      host: normalizeHost(host),
      port,
      address: parseAddress(address),
    })
    const passed = found.filter((each) => !this.#blockedRange(endpointAt(each)))
    if (passed.length === 0 && found[0]) this.#check(endpointAt(found[0]))
    return passed
  }

  #blockedRange(endpoint: HostEndpoint): string | undefined {
    const range = endpoint.address && nonPublicRange(endpoint.address)
    return range && !this.#allowed.some((allows) => allows(endpoint)) ? range : undefined
  }

  #check(endpoint: HostEndpoint): void {
    const range = this.#blockedRange(endpoint)
    if (!range) return
    const message = `${endpoint.host} leads to a ${range} address. If you trust it, list it in allowPrivate.`
    throw new DescryError('blocked_address', message)
  }
}

function parseAllowedEntry(entry: string): EndpointMatcher {
  const test = parseHostEntry(entry)
  if (test) return test
  throw new DescryError(
    'invalid_option',
    `"${entry}" in allowPrivate is neither a range nor a host. Write it like 10.0.0.0/8, wiki.internal or *.internal.`,
  )
}

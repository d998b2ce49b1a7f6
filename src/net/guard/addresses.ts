import ipaddr from 'ipaddr.js'

export type Address = ipaddr.IPv4 | ipaddr.IPv6

const GLOBAL_IPV6 = ipaddr.IPv6.parseCIDR('2000::/3')
const NAT64 = ipaddr.IPv6.parseCIDR('64:ff9b::/96')
/** Public by its range, yet inside every Azure machine it is the host's own agent. */
const AZURE_HOST_AGENT = '168.63.129.16'

const RANGE_NAMES: Record<string, string> = {
  loopback: 'loopback',
  private: 'private',
  uniqueLocal: 'private',
  linkLocal: 'link-local',
  carrierGradeNat: 'shared',
  multicast: 'multicast',
}

/** Reads an IP address in any spelling, with or without brackets. A host name gives nothing. */
export function parseAddress(host: string): Address | undefined {
  const bare = host.replace(/^\[|\]$/g, '').replace(/%.*/, '')
  return /^\d|:/.test(bare) && ipaddr.isValid(bare) ? ipaddr.parse(bare) : undefined
}

/** The IPv4 address that a mapped or NAT64 address leads to; any other address as it is. */
export function destinationOf(address: Address): Address {
  const wrapsIpv4 = address instanceof ipaddr.IPv6 && (address.isIPv4MappedAddress() || address.match(NAT64))
  return wrapsIpv4 ? ipaddr.fromByteArray(address.toByteArray().slice(12)) : address
}

/** Why an address is not on the public internet, such as "loopback". A public one gives nothing. */
export function nonPublicRange(address: Address): string | undefined {
  const destination = destinationOf(address)
  const range = destination.range()
  if (range !== 'unicast') return RANGE_NAMES[range] ?? 'reserved'
  const isPublic =
    destination instanceof ipaddr.IPv6 ? destination.match(GLOBAL_IPV6) : destination.toString() !== AZURE_HOST_AGENT
  return isPublic ? undefined : 'reserved'
}

/** A test for `10.0.0.0/8`, `fd00::/8` or a single address. Any other text gives nothing. */
export function parseRange(text: string): ((address: Address) => boolean) | undefined {
  const single = text.includes('/') ? undefined : parseAddress(text)
  if (!single && !ipaddr.isValidCIDR(text)) return undefined
  const [network, bits] = single ? [single, single.kind() === 'ipv4' ? 32 : 128] : ipaddr.parseCIDR(text)
  const contains = (address: Address): boolean => address.kind() === network.kind() && address.match(network, bits)
  return (address) => contains(address) || contains(destinationOf(address))
}

import ipaddr from 'ipaddr.js'

export type Address = ipaddr.IPv4 | ipaddr.IPv6

const GLOBAL_IPV6 = ipaddr.IPv6.parseCIDR('2000::/3')
const NAT64 = ipaddr.IPv6.parseCIDR('64:ff9b::/96')
/** This address is in a public range, but on every Azure virtual machine it reaches the host's agent. */
const AZURE_HOST_AGENT = '168.63.129.16'

const RANGE_NAMES: Record<string, string> = {
  loopback: 'loopback',
  private: 'private',
  uniqueLocal: 'private',
  linkLocal: 'link-local',
  carrierGradeNat: 'shared',
  multicast: 'multicast',
}

/** Parses an IP address in any notation, with or without brackets. Returns `undefined` for a host name. */
export function parseAddress(host: string): Address | undefined {
  const bare = host.replace(/^\[|\]$/g, '').replace(/%.*/, '')
  return /^\d|:/.test(bare) && ipaddr.isValid(bare) ? ipaddr.parse(bare) : undefined
}

/** Returns the IPv4 address inside an IPv4-mapped or NAT64 address. Any other address is returned unchanged. */
export function destinationOf(address: Address): Address {
  const wrapsIpv4 = address instanceof ipaddr.IPv6 && (address.isIPv4MappedAddress() || address.match(NAT64))
  return wrapsIpv4 ? ipaddr.fromByteArray(address.toByteArray().slice(12)) : address
}

/** Returns the name of an address's non-public range, such as "loopback", or `undefined` if the address is public. */
export function nonPublicRange(address: Address): string | undefined {
  const destination = destinationOf(address)
  const range = destination.range()
  if (range !== 'unicast') return RANGE_NAMES[range] ?? 'reserved'
  const isPublic =
    destination instanceof ipaddr.IPv6 ? destination.match(GLOBAL_IPV6) : destination.toString() !== AZURE_HOST_AGENT
  return isPublic ? undefined : 'reserved'
}

/** Returns a matcher for a CIDR range such as `10.0.0.0/8` or for a single address, or `undefined` for other text. */
export function parseRange(text: string): ((address: Address) => boolean) | undefined {
  const single = text.includes('/') ? undefined : parseAddress(text)
  if (!single && !ipaddr.isValidCIDR(text)) return undefined
  const [network, bits] = single ? [single, single.kind() === 'ipv4' ? 32 : 128] : ipaddr.parseCIDR(text)
  const contains = (address: Address): boolean => address.kind() === network.kind() && address.match(network, bits)
  return (address) => contains(address) || contains(destinationOf(address))
}

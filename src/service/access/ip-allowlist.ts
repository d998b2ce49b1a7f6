import type { FastifyRequest } from 'fastify'
import { parseAddress, parseRange } from '../../net/guard/addresses.ts'

const FORWARDING_HEADERS = ['x-forwarded-for', 'forwarded', 'x-real-ip']

/** A test of whether a request comes from one of these addresses and ranges. */
export function createIpAllowlist(ranges: readonly string[]): (request: FastifyRequest) => boolean {
  const tests = ranges.flatMap((range) => parseRange(range) ?? [])
  return ({ ip, socket, headers }) => {
    // Behind a proxy that is not trusted, everyone has the proxy's address.
    if (ip === socket.remoteAddress && FORWARDING_HEADERS.some((name) => name in headers)) return false
    const address = parseAddress(ip ?? '')
    return address !== undefined && tests.some((contains) => contains(address))
  }
}

import type { FastifyRequest } from 'fastify'
import { parseAddress, parseRange } from '../../net/guard/addresses.ts'

const FORWARDING_HEADERS = ['x-forwarded-for', 'forwarded', 'x-real-ip']

/** Returns a function that tests whether a request comes from one of these addresses or ranges. */
export function createIpAllowlist(ranges: readonly string[]): (request: FastifyRequest) => boolean {
  const tests = ranges.flatMap((range) => parseRange(range) ?? [])
  return ({ ip, socket, headers }) => {
    // The request came through an untrusted proxy, so `ip` is the proxy's address and says nothing about the client.
    if (ip === socket.remoteAddress && FORWARDING_HEADERS.some((name) => name in headers)) return false
    const address = parseAddress(ip ?? '')
    return address !== undefined && tests.some((contains) => contains(address))
  }
}

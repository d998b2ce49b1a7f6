import dns, { type RecordWithTtl } from 'node:dns'
import type { Deadline } from '../../deadline.ts'
import type { SystemDnsConfig } from './system-config.ts'

/**
 * Some name servers never answer for one address family. After the IPv4 answer arrives, the IPv6 query gets this much
 * longer (the Resolution Delay of Happy Eyeballs, RFC 8305, section 3).
 */
const WAIT_FOR_IPV6 = 250
/** The wait for IPv4 is longer, because many machines cannot use IPv6 at all. */
const WAIT_FOR_IPV4 = 2000
const QUERIES = { timeout: 2000, tries: 3 }
const TRY_NEXT_NAME = ['ENOTFOUND', 'ENODATA', 'ESERVFAIL']

let systemServers: string | undefined

/** Each lookup gets its own resolver, so that it can be cancelled separately and picks up network changes. */
function createResolver(): dns.promises.Resolver {
  const resolver = new dns.promises.Resolver(QUERIES)
  systemServers ??= String(resolver.getServers())
  // The lists differ if the application has called `dns.setServers`.
  const processServers = dns.promises.getServers()
  if (String(processServers) !== systemServers) resolver.setServers(processServers)
  return resolver
}

async function queryBothFamilies(name: string, resolver: dns.promises.Resolver): Promise<RecordWithTtl[]> {
  let timer: NodeJS.Timeout | undefined
  const cancelOtherAfter = (milliseconds: number) => (records: RecordWithTtl[]) => {
    if (records.length > 0) timer ??= setTimeout(() => resolver.cancel(), milliseconds)
    return records
  }
  const families = await Promise.allSettled([
    resolver.resolve4(name, { ttl: true }).then(cancelOtherAfter(WAIT_FOR_IPV6)),
    resolver.resolve6(name, { ttl: true }).then(cancelOtherAfter(WAIT_FOR_IPV4)),
  ])
  clearTimeout(timer)
  const records = families.flatMap((family) => (family.status === 'fulfilled' ? family.value : []))
  const failure = families.find((family) => family.status === 'rejected')
  if (records.length === 0 && failure) throw failure.reason
  return records
}

function namesToTry(host: string, { search, ndots }: SystemDnsConfig): string[] {
  if (host.endsWith('.')) return [host.slice(0, -1)]
  const dots = host.split('.').length - 1
  const searched = search.map((domain) => `${host}.${domain}`)
  // A single-label name is not queried by itself. It is left to the system, which may know other search domains.
  if (dots === 0) return searched
  return dots < ndots ? [...searched, host] : [host, ...searched]
}

/**
 * Queries the name servers through c-ares, which does not use libuv's thread pool. Returns no records if the servers
 * have none or do not answer.
 */
export async function queryNameServers(
  host: string,
  config: SystemDnsConfig,
  deadline: Deadline,
): Promise<RecordWithTtl[]> {
  const resolver = createResolver()
  try {
    for (const name of namesToTry(host, config)) {
      try {
        const records = await deadline.race(queryBothFamilies(name, resolver))
        if (records.length > 0) return records
      } catch (error) {
        if (!TRY_NEXT_NAME.includes(String((error as NodeJS.ErrnoException).code))) break
      }
    }
    return []
  } finally {
    resolver.cancel()
  }
}

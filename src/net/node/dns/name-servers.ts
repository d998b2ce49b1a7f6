import dns, { type RecordWithTtl } from 'node:dns'
import type { Deadline } from '../../deadline.ts'
import type { SystemDnsConfig } from './system-config.ts'

/** Some name servers never answer for one family. Once the other is there, it gets this long (RFC 8305, 3). */
const WAIT_FOR_IPV6 = 250
/** Longer, since many machines cannot use IPv6 at all. */
const WAIT_FOR_IPV4 = 2000
const QUERIES = { timeout: 2000, tries: 3 }
const TRY_NEXT_NAME = ['ENOTFOUND', 'ENODATA', 'ESERVFAIL']

let systemServers: string | undefined

/** One for each lookup, which can then be cancelled alone, and follows a change of network. */
function createResolver(): dns.promises.Resolver {
  const resolver = new dns.promises.Resolver(QUERIES)
  systemServers ??= String(resolver.getServers())
  // They differ where the program has called dns.setServers.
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
  // A bare word is for the system, which may have search domains that no file tells of.
  if (dots === 0) return searched
  return dots < ndots ? [...searched, host] : [host, ...searched]
}

/** Asks through c-ares, which takes no thread. Gives no records where they know none, or do not answer. */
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

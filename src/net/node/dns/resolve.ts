import dns, { type LookupAddress } from 'node:dns'
import { isIP } from 'node:net'
import { findDescriptorShortage } from '../../../model/package/lazy-import.ts'
import { AsyncCache, type CacheableValue } from '../../async-cache.ts'
import { Deadline } from '../../deadline.ts'
import { normalizeHost } from '../../guard/host-list.ts'
import { Semaphore } from '../../semaphore.ts'
import { queryNameServers } from './name-servers.ts'
import { readSystemDnsConfig, type SystemDnsConfig } from './system-config.ts'

/** Returns a host's addresses in the order in which to try them. */
export type Resolve = (host: string, signal?: AbortSignal) => Promise<LookupAddress[]>

type LookupResult = CacheableValue<string[] | Error>

const CACHE_SIZE = 2 * 1024 * 1024
const MAX_TTL = 60 * 60_000
/** The cache lifetime of the system resolver's results, including "not found". They have no TTL of their own. */
const SYSTEM_RESULT_TTL = 5000
const LOOKUP_TIMEOUT = 25_000
/** If the name servers take longer than this, the name will probably also block a thread of the system resolver. */
const SLOW_QUERY_TIME = 1000
const MULTICAST_NAME = /\.local\.?$/

/**
 * libuv runs only two system lookups at a time, and they cannot be cancelled. This semaphore limits the lookups that
 * may hang to one thread, so that the other stays free.
 */
const slowLookups = new Semaphore()

async function lookUpInSystem(host: string): Promise<LookupResult> {
  const value = await dns.promises.lookup(host, { all: true }).then(
    (found) => found.map(({ address }) => address),
    (error: Error) => error,
  )
  // Without a descriptor for its socket, the system reports that the name does not exist.
  const shortage = Array.isArray(value) ? undefined : findDescriptorShortage()
  if (shortage) throw shortage
  return { value, ttl: SYSTEM_RESULT_TTL }
}

/**
 * Queries the name servers first. The system resolver is used if they have no records, and in parallel if they are
 * slow.
 */
function lookUp(host: string, config: SystemDnsConfig, deadline: Deadline): Promise<LookupResult> {
  let system: Promise<LookupResult> | undefined
  const queueSlowLookup = (): Promise<LookupResult> =>
    (system ??= slowLookups.run(1, deadline, () => lookUpInSystem(host)))
  const fromServers = async (): Promise<LookupResult> => {
    const records = await queryNameServers(host, config, deadline)
    deadline.signal.throwIfAborted()
    if (records.length === 0) return system || MULTICAST_NAME.test(host) ? queueSlowLookup() : lookUpInSystem(host)
    const ttl = Math.min(...records.map((record) => record.ttl * 1000), MAX_TTL)
    return { value: records.map(({ address }) => address), ttl }
  }
  let timer: NodeJS.Timeout | undefined
  const found = new Promise<LookupResult>((resolve, reject) => {
    const resolveIfFound = (result: LookupResult): void => void (Array.isArray(result.value) && resolve(result))
    timer = setTimeout(() => queueSlowLookup().then(resolveIfFound, reject), SLOW_QUERY_TIME)
    fromServers().then(resolve, reject)
  })
  return deadline.race(found).finally(() => clearTimeout(timer))
}

/**
 * Alternates IPv6 and IPv4 addresses for Happy Eyeballs (RFC 8305, section 4). IPv6 comes first if the machine has a
 * global IPv6 address.
 */
function interleaveFamilies(addresses: readonly string[], { hasIpv6 }: SystemDnsConfig): LookupAddress[] {
  const leading = hasIpv6 && dns.getDefaultResultOrder() !== 'ipv4first' ? 6 : 4
  const all = addresses.map((address) => ({ address, family: isIP(address) }))
  const first = all.filter(({ family }) => family === leading)
  const second = all.filter(({ family }) => family !== leading)
  return all.flatMap((_, index) => [first[index] ?? [], second[index] ?? []].flat())
}

/**
 * Returns a caching resolver that follows the system's configuration. It avoids `dns.lookup` where it can, because that
 * runs on libuv's thread pool, where two slow names block all other lookups.
 */
export function cachingResolver(readConfig: () => SystemDnsConfig = readSystemDnsConfig): Resolve {
  const cache = new AsyncCache<LookupResult['value']>(CACHE_SIZE)
  return async (host, signal) => {
    const config = readConfig()
    const listed = config.hosts.get(normalizeHost(host))
    if (listed) return interleaveFamilies(listed, config)
    const deadline = new Deadline(LOOKUP_TIMEOUT, signal)
    try {
      const found = await cache.get(host, deadline, () => lookUp(host, config, deadline))
      if (!Array.isArray(found)) throw found
      return interleaveFamilies(found, config)
    } catch (error) {
      if (signal?.aborted || !deadline.signal.aborted) throw error
      throw Object.assign(new Error(`No name server answered for ${host}`), { code: 'EAI_AGAIN' })
    } finally {
      deadline.end()
    }
  }
}

export const resolveName: Resolve = cachingResolver()

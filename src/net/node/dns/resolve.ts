import dns, { type LookupAddress } from 'node:dns'
import { isIP } from 'node:net'
import { AsyncCache, type CacheableValue } from '../../async-cache.ts'
import { Deadline } from '../../deadline.ts'
import { normalizeHost } from '../../guard/host-list.ts'
import { Semaphore } from '../../semaphore.ts'
import { queryNameServers } from './name-servers.ts'
import { readSystemDnsConfig, type SystemDnsConfig } from './system-config.ts'

/** Gives a host's addresses, in the order in which to try them. */
export type Resolve = (host: string, signal?: AbortSignal) => Promise<LookupAddress[]>

type LookupResult = CacheableValue<string[] | Error>

const CACHE_SIZE = 2 * 1024 * 1024
const MAX_TTL = 60 * 60_000
/** For a name that was not found, and for the system's answers, which have no TTL. */
const SYSTEM_RESULT_TTL = 5000
const LOOKUP_TIMEOUT = 25_000
/** A name that takes the name servers longer will most likely hold a thread of the system's resolver too. */
const SLOW_QUERY_TIME = 1000
const MULTICAST_NAME = /\.local\.?$/

/** libuv runs two lookups at once, and none can be cancelled. Those that may hang get one of the two. */
const slowLookups = new Semaphore()

async function lookUpInSystem(host: string): Promise<LookupResult> {
  const value = await dns.promises.lookup(host, { all: true }).then(
    (found) => found.map(({ address }) => address),
    (error: Error) => error,
  )
  return { value, ttl: SYSTEM_RESULT_TTL }
}

/** The name servers first. The system is asked for what they do not know, and beside them once they are slow. */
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

/** The families take turns (RFC 8305, 4). IPv6 leads where the machine has an address to send it from. */
function interleaveFamilies(addresses: readonly string[], { hasIpv6 }: SystemDnsConfig): LookupAddress[] {
  const leading = hasIpv6 && dns.getDefaultResultOrder() !== 'ipv4first' ? 6 : 4
  const all = addresses.map((address) => ({ address, family: isIP(address) }))
  const first = all.filter(({ family }) => family === leading)
  const second = all.filter(({ family }) => family !== leading)
  return all.flatMap((_, index) => [first[index] ?? [], second[index] ?? []].flat())
}

/** Resolves as the system would, but keeps off libuv's thread pool, where two slow names hold up all others. */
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

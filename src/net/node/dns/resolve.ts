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
const LONGEST_TTL = 60 * 60_000
/** For a name that was not found, and for the system's answers, which have no TTL. */
const BRIEFLY = 5000
const LOOKUP_TIME = 25_000
/** A name that takes the name servers longer will most likely hold a thread of the system's resolver too. */
const PROMPT = 1000
const MULTICAST_NAME = /\.local\.?$/

/** libuv runs two lookups at once, and none can be cancelled. Those that may hang get one of the two. */
const doubtful = new Semaphore()

async function askSystem(host: string): Promise<LookupResult> {
  const value = await dns.promises.lookup(host, { all: true }).then(
    (found) => found.map(({ address }) => address),
    (error: Error) => error,
  )
  return { value, ttl: BRIEFLY }
}

/** The name servers first. The system is asked for what they do not know, and beside them once they are slow. */
function lookUp(host: string, machine: SystemDnsConfig, deadline: Deadline): Promise<LookupResult> {
  let system: Promise<LookupResult> | undefined
  const askWarily = (): Promise<LookupResult> => (system ??= doubtful.run(1, deadline, () => askSystem(host)))
  const fromServers = async (): Promise<LookupResult> => {
    const records = await queryNameServers(host, machine, deadline)
    deadline.signal.throwIfAborted()
    if (records.length === 0) return system || MULTICAST_NAME.test(host) ? askWarily() : askSystem(host)
    const ttl = Math.min(...records.map((record) => record.ttl * 1000), LONGEST_TTL)
    return { value: records.map(({ address }) => address), ttl }
  }
  let timer: NodeJS.Timeout | undefined
  const found = new Promise<LookupResult>((resolve, reject) => {
    const ifKnown = (answer: LookupResult): void => void (Array.isArray(answer.value) && resolve(answer))
    timer = setTimeout(() => askWarily().then(ifKnown, reject), PROMPT)
    fromServers().then(resolve, reject)
  })
  return deadline.race(found).finally(() => clearTimeout(timer))
}

/** The families take turns (RFC 8305, 4). IPv6 leads where the machine has an address to send it from. */
function inTurns(addresses: readonly string[], { hasIpv6 }: SystemDnsConfig): LookupAddress[] {
  const leading = hasIpv6 && dns.getDefaultResultOrder() !== 'ipv4first' ? 6 : 4
  const all = addresses.map((address) => ({ address, family: isIP(address) }))
  const first = all.filter(({ family }) => family === leading)
  const second = all.filter(({ family }) => family !== leading)
  return all.flatMap((_, index) => [first[index] ?? [], second[index] ?? []].flat())
}

/** Resolves as the system would, but keeps off libuv's thread pool, where two slow names hold up all others. */
export function cachingResolver(currentMachine: () => SystemDnsConfig = readSystemDnsConfig): Resolve {
  const answers = new AsyncCache<LookupResult['value']>(CACHE_SIZE)
  return async (host, signal) => {
    const machine = currentMachine()
    const listed = machine.hosts.get(normalizeHost(host))
    if (listed) return inTurns(listed, machine)
    const deadline = new Deadline(LOOKUP_TIME, signal)
    try {
      const found = await answers.get(host, deadline, () => lookUp(host, machine, deadline))
      if (!Array.isArray(found)) throw found
      return inTurns(found, machine)
    } catch (error) {
      if (signal?.aborted || !deadline.signal.aborted) throw error
      throw Object.assign(new Error(`No name server answered for ${host}`), { code: 'EAI_AGAIN' })
    } finally {
      deadline.end()
    }
  }
}

export const resolveName: Resolve = cachingResolver()

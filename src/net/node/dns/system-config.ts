import { readFileSync, statSync } from 'node:fs'
import { isIP } from 'node:net'
import { networkInterfaces } from 'node:os'
import { isLocalFault } from '../../../model/local-faults.ts'

/** The settings that the system resolver uses besides its name servers. Node's c-ares queries ignore them. */
export interface SystemDnsConfig {
  hosts: Map<string, string[]>
  search: string[]
  /** A name with fewer dots is tried in the search domains first. */
  ndots: number
  hasIpv6: boolean
}

const CONFIG_TTL = 5000
const HOSTS_FILE =
  process.platform === 'win32' ? `${process.env.SystemRoot}\\System32\\drivers\\etc\\hosts` : '/etc/hosts'

const normalizeName = (name: string): string => name.toLowerCase().replace(/\.$/, '')
const wordsOf = (line: string): string[] => line.replace(/[#;].*/, '').match(/\S+/g) ?? []
const linesOf = (text: string): string[][] => text.split(/[\r\n]+/).map(wordsOf)

export function parseHosts(text: string): SystemDnsConfig['hosts'] {
  const hosts: SystemDnsConfig['hosts'] = new Map()
  for (const [address = '', ...names] of linesOf(text)) {
    if (!isIP(address)) continue
    for (const name of names.map(normalizeName)) hosts.set(name, [...new Set(hosts.get(name)).add(address)])
  }
  return hosts
}

/** Follows resolv.conf(5): the last `search` or `domain` line wins, and the environment overrides the file. */
export function parseSearch(
  text: string,
  { LOCALDOMAIN, RES_OPTIONS = '' }: NodeJS.ProcessEnv,
): Pick<SystemDnsConfig, 'search' | 'ndots'> {
  const lines = linesOf(text)
  const listed = lines.findLast(([keyword]) => keyword === 'search' || keyword === 'domain')?.slice(1) ?? []
  const options = [...lines.filter(([keyword]) => keyword === 'options').flat(), ...wordsOf(RES_OPTIONS)]
  const ndots = options.findLast((option) => /^ndots:\d+$/.test(option))?.slice('ndots:'.length)
  const search = (LOCALDOMAIN === undefined ? listed : wordsOf(LOCALDOMAIN)).map(normalizeName).filter(Boolean)
  return { search, ndots: Number(ndots ?? 1) }
}

/**
 * Ignores a source that is missing or forbidden. The system resolver then handles the names that depend on it. A local
 * fault is thrown, because an empty hosts file would stay cached.
 */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read()
  } catch (error) {
    if (isLocalFault(error)) throw error
    return undefined
  }
}

const textOf = (path: string): string => attempt(() => readFileSync(path, 'utf8')) ?? ''

const hasGlobalIpv6 = (): boolean =>
  Object.values(attempt(networkInterfaces) ?? {}).some((each) =>
    each?.some(({ address }) => /^[23]\w{3}:/.test(address)),
  )

let cached: { config: SystemDnsConfig; readAt: number; hostsChangedAt?: number } | undefined

/** Reads the files synchronously, because they are small and local, and the thread pool may be blocked by lookups. */
export function readSystemDnsConfig(): SystemDnsConfig {
  if (cached && performance.now() - cached.readAt < CONFIG_TTL) return cached.config
  const hostsChangedAt = attempt(() => statSync(HOSTS_FILE).ctimeMs)
  const hosts =
    cached && cached.hostsChangedAt === hostsChangedAt ? cached.config.hosts : parseHosts(textOf(HOSTS_FILE))
  const config = { hosts, ...parseSearch(textOf('/etc/resolv.conf'), process.env), hasIpv6: hasGlobalIpv6() }
  cached = { config, readAt: performance.now(), hostsChangedAt }
  return config
}

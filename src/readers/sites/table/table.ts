import { DOMAINS, SELF_HOSTED_PATHS, TABLE } from './built-in.ts'
import { domainsOf, type PlatformTable } from './match.ts'

let table: PlatformTable | undefined
let domains: Set<string> | undefined
const selfHostedPath = new RegExp(SELF_HOSTED_PATHS)

/** Returns the built-in platform table. It is parsed on first use, because most links never need it. */
export function builtInTable(): PlatformTable {
  table ??= JSON.parse(TABLE) as PlatformTable
  return table
}

/**
 * Whether a link is on a built-in site's domain. Most links are not, and this set lookup rules them out without parsing
 * or scanning the table.
 */
export function isBuiltInHost(url: URL): boolean {
  domains ??= new Set(DOMAINS.split(' '))
  return domainsOf(url).some((domain) => domains?.has(domain))
}

/** Whether a link is on a built-in site, or has a path that known self-hosted software uses. */
export const mayBeKnownSite = (url: URL): boolean => isBuiltInHost(url) || selfHostedPath.test(url.pathname)

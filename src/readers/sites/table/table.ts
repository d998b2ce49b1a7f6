import { DOMAINS, SELF_HOSTED_PATHS, TABLE } from './built-in.ts'
import { domainsOf, type PlatformTable } from './match.ts'

let table: PlatformTable | undefined
let domains: Set<string> | undefined
const selfHostedPath = new RegExp(SELF_HOSTED_PATHS)

export function builtInTable(): PlatformTable {
  table ??= JSON.parse(TABLE) as PlatformTable
  return table
}

/** A quick look that spares every other site the table. */
export function isBuiltInHost(url: URL): boolean {
  domains ??= new Set(DOMAINS.split(' '))
  return domainsOf(url).some((domain) => domains?.has(domain))
}

/** Whether some site's file may have something to say of a link. */
export const mayBeKnownSite = (url: URL): boolean => isBuiltInHost(url) || selfHostedPath.test(url.pathname)

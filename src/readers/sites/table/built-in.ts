import { SITES } from '../index.ts'
import { domainsOf, type PlatformTable } from './match.ts'
import type { Site } from './site.ts'

/** The sites' files in the form of a platforms.json. Not yet checked: `table.ts` does that. */
export function builtInFile(): PlatformTable {
  const entries = SITES.flatMap(({ links, read: _, ...shared }) =>
    Object.entries(links).map(([key, link]) => [key, { ...shared, ...link }]),
  )
  return { platforms: Object.fromEntries(entries) }
}

let domains: Set<string> | undefined

/** A quick look that spares every other site the loading of the table's code. */
export function isBuiltInHost(url: URL): boolean {
  domains ??= new Set(
    SITES.flatMap((site) => [site, ...Object.values(site.links)].flatMap((each) => each.domains ?? [])),
  )
  return domainsOf(url).some((domain) => domains?.has(domain))
}

export const siteWithKey = (key: string): Site | undefined => SITES.find(({ links }) => Object.hasOwn(links, key))

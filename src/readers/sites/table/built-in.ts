import file from '../platforms.json' with { type: 'json' }
import { domainsOf } from './match.ts'

/** Not yet checked: `table.ts` does that when a link first needs it. */
export const BUILT_IN: { platforms: Record<string, { domains: string[] }> } = file

let domains: Set<string> | undefined

/** A quick look that spares every other site the loading of the table's code. */
export function isBuiltInHost(url: URL): boolean {
  domains ??= new Set(Object.values(BUILT_IN.platforms).flatMap((entry) => entry.domains))
  return domainsOf(url).some((domain) => domains?.has(domain))
}

import type { PlatformEntry, PlatformTable } from '../../readers/sites/table/match.ts'

/**
 * Returns the part of the table that is safe to publish: the entries that have app links, with only the keys needed to
 * create and open one. `more` can add other keys to each entry.
 */
export function publicTable(
  { platforms }: PlatformTable,
  more?: (entry: PlatformEntry) => Partial<PlatformEntry>,
): PlatformTable {
  const entries = Object.entries(platforms).flatMap(([key, entry]) => {
    const { name, kind, icon, color, domains, extractors, idValidator, deepLink, webLink } = entry
    const needed = { name, kind, icon, color, domains, extractors, idValidator, deepLink, webLink }
    return webLink ? [[key, { ...needed, ...more?.(entry) }]] : []
  })
  return { platforms: Object.fromEntries(entries) }
}

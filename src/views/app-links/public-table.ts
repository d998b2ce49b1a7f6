import type { PlatformEntry, PlatformTable } from '../../readers/sites/table/match.ts'

/** The entries that have app links, with what it takes to make and to open one, and whatever `more` adds. */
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

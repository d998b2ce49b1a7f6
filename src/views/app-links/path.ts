// Runs in browsers and at the edge too.
import {
  fillTemplate,
  linksFor,
  type PlatformEntry,
  type PlatformLinks,
  type PlatformTable,
} from '../../readers/sites/table/match.ts'

/** Where an app link leads. */
export interface AppLinkTarget extends PlatformLinks {
  entry: PlatformEntry
}

/** `r/youtube/aqz-KE-bpKQ`, to follow a site's address and a slash. */
export const appLinkPath = ({ key, id }: PlatformLinks): string => fillTemplate('r/{key}/{id}', { key, id }) ?? ''

export function targetFor(table: PlatformTable, key: string, id: string): AppLinkTarget | undefined {
  const links = linksFor(table, key, id)
  return links && { ...links, entry: table.platforms[key] as PlatformEntry }
}

function tryDecode(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

/** Reads what follows `/r/`, as it stands in the address. Gives the target, or why there is none. */
export function parseAppLinkPath(table: PlatformTable, path: string): AppLinkTarget | string {
  const [key = '', ...parts] = path.split('/')
  const id = parts.join('/')
  const entry = Object.hasOwn(table.platforms, key) ? table.platforms[key] : undefined
  if (!entry?.webLink) return 'It names a platform that this site does not know.'
  // Chat apps escape an `@`, and some hosts add a slash. Each spelling is checked like any other id.
  for (const spelling of [id, id.replace(/\/$/, '')].flatMap((each) => [each, tryDecode(each)])) {
    const target = targetFor(table, key, spelling)
    if (target) return target
  }
  return `It does not hold a valid ${entry.name} id. It may have been cut short when it was copied.`
}

/** `YouTube video`. */
export function labelOf({ name, kind = 'link' }: PlatformEntry): string {
  return `${name} ${kind.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase())}`
}

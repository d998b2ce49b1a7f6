// This module also runs in browsers and edge functions, so it must not use Node's APIs.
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

/** Returns the path of an app link relative to the site's root, such as `r/youtube/aqz-KE-bpKQ`. */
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

/** Parses the still-encoded path after `/r/`. Returns the target, or a message that explains why there is none. */
export function parseAppLinkPath(table: PlatformTable, path: string): AppLinkTarget | string {
  const [key = '', ...parts] = path.split('/')
  const id = parts.join('/')
  const entry = Object.hasOwn(table.platforms, key) ? table.platforms[key] : undefined
  if (!entry?.webLink) return 'The link names a platform that this site does not know.'
  // Chat apps percent-encode `@`, and some hosts add a trailing slash. Each variant is validated like any other id.
  for (const spelling of [id, id.replace(/\/$/, '')].flatMap((each) => [each, tryDecode(each)])) {
    const target = targetFor(table, key, spelling)
    if (target) return target
  }
  return `The link does not contain a valid ${entry.name} id. It may have been cut short when it was copied.`
}

/** Returns a label such as `YouTube video`. */
export function labelOf({ name, kind = 'link' }: PlatformEntry): string {
  return `${name} ${kind.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase())}`
}

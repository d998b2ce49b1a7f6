// Parses and matches robots.txt as RFC 9309 defines it. The `robots-parser` package departs from the RFC in how groups
// end, in empty groups and in percent-encoding, and so it is not used.

interface Rule {
  allows: boolean
  /** The literal texts between the path's wildcards. */
  parts: string[]
  /** Whether the path ends in `$`, and so must match to the end of the URL. */
  isAnchored: boolean
  length: number
}

interface Group {
  agents: Set<string>
  rules: Rule[]
  /** Whether a rule line has been read, even an empty one. A `User-agent` line after that starts a new group. */
  hasRuleLine?: boolean
}

/** Returns whether the crawler with this product token may fetch a URL. */
export type RobotsRules = (url: URL, productToken: string) => boolean

/** Each wildcard rule searches the whole URL, so a hostile file with a long URL could be slow. It then allows nothing. */
const MAX_STEPS = 20_000_000
/** These characters delimit the parts of a path or a query, so an escape of one means something else than it does. */
const DELIMITER = /[/?&=%]/
const encoder = new TextEncoder()

/**
 * Decodes the percent-escapes of a path to one character for each byte, so that `/%7Eada`, `/%7eada` and `/~ada` are
 * equal (section 2.2.2). A delimiter stays escaped in the path. In the query it is decoded, as in the RFC's examples.
 */
function decodePath(text: string, isInQuery = false): string {
  const queryAt = isInQuery ? 0 : text.indexOf('?')
  return text.replace(/%([\da-f]{2})|[^\0-\x7f]/giu, (found, hex: string | undefined, at: number) => {
    if (!hex) return String.fromCharCode(...encoder.encode(found))
    const character = String.fromCharCode(Number.parseInt(hex, 16))
    return DELIMITER.test(character) && (queryAt < 0 || at < queryAt) ? found.toUpperCase() : character
  })
}

function parseRule(path: string, allows: boolean): Rule {
  const isAnchored = path.endsWith('$')
  let isInQuery = false
  // The path is split before it is decoded, because `%2A` and `%24` stand for a literal `*` and `$` (section 2.2.3).
  const parts = (isAnchored ? path.slice(0, -1) : path).split('*').map((part) => {
    const decoded = decodePath(part, isInQuery)
    isInQuery ||= part.includes('?')
    return decoded
  })
  return { allows, parts, isAnchored, length: parts.join('*').length + Number(isAnchored) }
}

function matches({ parts, isAnchored }: Rule, path: string): boolean {
  let at = 0
  for (const [index, part] of parts.entries()) {
    const isAtEnd = isAnchored && index === parts.length - 1
    const found = isAtEnd ? path.length - part.length : index === 0 ? 0 : path.indexOf(part, at)
    if (found < at || (index === 0 && found > 0) || !path.startsWith(part, found)) return false
    at = found + part.length
  }
  return true
}

/** Any other record, such as `Crawl-delay` or `Sitemap`, is skipped and does not end a group (section 2.2.4). */
function parseGroups(text: string): Group[] {
  const groups: Group[] = []
  for (const line of text.split(/[\r\n]+/)) {
    const [, name, rest = ''] = /^\s*(user-agent|allow|disallow)\s*:([^#]*)/i.exec(line) ?? []
    const [field, value] = [name?.toLowerCase(), rest.trim()]
    if (field === 'user-agent' && (groups.at(-1)?.hasRuleLine || groups.length === 0))
      groups.push({ agents: new Set(), rules: [] })
    const group = groups.at(-1)
    if (!field || !group) continue
    if (field === 'user-agent') {
      group.agents.add(/^(?:\*|[a-z_-]*)/.exec(value.toLowerCase())?.[0] ?? '')
    } else {
      group.hasRuleLine = true
      if (value) group.rules.push(parseRule(value, field === 'allow'))
    }
  }
  return groups
}

export function parseRobotsRules(text: string): RobotsRules {
  const groups = parseGroups(text)
  const groupsFor = (agent: string): Group[] => groups.filter(({ agents }) => agents.has(agent))
  return ({ pathname, search }, productToken) => {
    // A group that names the crawler replaces the one for `*`, even if it has no rules (section 2.2.1).
    const own = groupsFor(productToken.toLowerCase())
    const rules = (own.length > 0 ? own : groupsFor('*')).flatMap((group) => group.rules)
    const path = decodePath(pathname + search)
    if (rules.filter(({ parts }) => parts.length > 1).length * path.length > MAX_STEPS) return false
    // The longest matching rule wins, and `Allow` wins a tie (section 2.2.2).
    const matching = rules.filter((rule) => matches(rule, path))
    return matching.sort((a, b) => b.length - a.length || Number(b.allows) - Number(a.allows))[0]?.allows ?? true
  }
}

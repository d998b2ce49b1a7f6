export interface HeaderLink {
  href: string
  rels: string[]
  type?: string
}

const MAX_LENGTH = 64 * 1024
/** Matches a URL or one parameter. Splitting would not do, because URLs and quoted values may contain commas. */
const TOKEN = /<([^<>]*)>|;[ \t]*([\w*-]+)(?:[ \t]*=[ \t]*(?:"((?:[^"\\]|\\.)*)"|([^\s;,]*)))?/g

/** Parses a `Link` header (RFC 8288), and keeps the order of its links. */
export function parseLinkHeader(header: string | null | undefined): HeaderLink[] {
  const links: HeaderLink[] = []
  for (const [, href, name, quoted, bare] of header?.slice(0, MAX_LENGTH).matchAll(TOKEN) ?? []) {
    const last = links.at(-1)
    const value = (quoted ?? bare ?? '').trim().toLowerCase()
    if (href !== undefined) links.push({ href: href.trim(), rels: [] })
    else if (last?.rels.length === 0 && name?.toLowerCase() === 'rel') last.rels = value.split(/\s+/)
    else if (last && name?.toLowerCase() === 'type') last.type ??= value
  }
  return links
}

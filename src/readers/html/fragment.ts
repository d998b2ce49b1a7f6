import { decodePercents } from '../../text/clean.ts'

/** What a link's fragment points at. */
export interface Fragment {
  /** The `id` or the `name` of an element, as written and decoded. */
  names: string[]
  /** The file in MediaWiki's `#/media/File:Name.jpg`. */
  file?: string
  /** How the passage of a text fragment begins. */
  quote?: string
}

/** They name the page as a whole. */
const WHOLE_PAGE = /^(?:top|(?:main|page|site)?[-_]?(?:content)?|readme|start|comments|respond|_=_)$/i
const WIKI_FILE = /^\/media\/[^:/]+:(.+)/
const QUOTE = /(?:^|&)text=(?:[^,&]*-,)?([^,&]+)/

/** Nothing for a route, a start time and whatever else names no part of the page. */
export function parseFragment({ hash }: URL): Fragment | undefined {
  if (hash.length < 2 || hash.length > 1000) return undefined
  const [written = '', directives = ''] = hash.slice(1).split(':~:')
  const name = decodePercents(written)
  const file = WIKI_FILE.exec(name)?.[1]
  const quote = decodePercents(QUOTE.exec(directives)?.[1] ?? '') || undefined
  const isName = !WHOLE_PAGE.test(name) && !/^[/!?]|=/.test(name)
  // GitHub and GitLab keep their users' ids apart from their own.
  const names = isName ? [name, written, `user-content-${name}`] : []
  return names.length > 0 || file || quote ? { names, file, quote } : undefined
}

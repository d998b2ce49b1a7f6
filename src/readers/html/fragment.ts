import { decodePercents } from '../../text/clean.ts'

/** What a link's fragment points at. */
export interface Fragment {
  /** The possible values of the target's `id` or `name`, both percent-decoded and as written. */
  names: string[]
  /** The file in MediaWiki's `#/media/File:Name.jpg`. */
  file?: string
  /** The `start` term of a text fragment (`#:~:text=start,end`). */
  quote?: string
}

/** These fragments refer to the page as a whole. */
const WHOLE_PAGE = /^(?:top|(?:main|page|site)?[-_]?(?:content)?|readme|start|comments|respond|_=_)$/i
const WIKI_FILE = /^\/media\/[^:/]+:(.+)/
const QUOTE = /(?:^|&)text=(?:[^,&]*-,)?([^,&]+)/

/** Returns undefined for a fragment that names no part of the page, such as a route or a start time. */
export function parseFragment({ hash }: Pick<URL, 'hash'>): Fragment | undefined {
  if (hash.length < 2 || hash.length > 1000) return undefined
  const [written = '', directives = ''] = hash.slice(1).split(':~:')
  const name = decodePercents(written)
  const file = WIKI_FILE.exec(name)?.[1]
  const quote = decodePercents(QUOTE.exec(directives)?.[1] ?? '') || undefined
  const isName = !WHOLE_PAGE.test(name) && !/^[/!?]|=/.test(name)
  // GitHub and GitLab add a prefix to the ids in user content.
  const names = isName ? [name, written, `user-content-${name}`] : []
  return names.length > 0 || file || quote ? { names, file, quote } : undefined
}

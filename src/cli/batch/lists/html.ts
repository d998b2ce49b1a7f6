import { Parser } from 'htmlparser2'
import { parseUrl } from '../../../text/links/parse.ts'
import { detailsIn, joinFolders, type ListEntry } from './bookmark.ts'
import { hasHttpScheme, keepHttpLink, type ListContext, MAX_DEPTH } from './context.ts'

/**
 * Treats every element as void, because a bookmark export leaves most tags unclosed and the stack would keep growing.
 * The exception is `<DL>`, whose end closes a folder.
 */
class FlatParser extends Parser {
  protected override isVoidElement(name: string): boolean {
    return name !== 'dl'
  }
}

const MAX_NAME_LENGTH = 1000

/** Detects the Netscape bookmark format, which browsers and bookmark services still export. */
export const isBookmarkFile = (head: string): boolean =>
  /<!doctype netscape-bookmark|<dt>\s*<a\s[^>]*add_date/i.test(head)

/**
 * Yields the links of a page or a bookmark export. In an export, links after `<DD>` belong to a note and are skipped.
 */
export async function* linksInHtml(
  text: AsyncIterable<string>,
  head: string,
  list: ListContext,
): AsyncGenerator<ListEntry> {
  const found: ListEntry[] = []
  const isExport = isBookmarkFile(head)
  /** The name of each open `<DL>`, which is the `<H3>` before it. */
  const folders: string[] = []
  let folderName = ''
  let isInNote = false
  /** The entry or the folder whose name is being read. */
  let named: ListEntry | 'folder' | undefined
  let name = ''
  const endName = (): void => {
    if (named === 'folder') folderName = name
    else if (named) found.push({ ...named, title: name.trim() || undefined })
    named = undefined
    name = ''
  }
  const beginLink = ({ href = '', title: _, ...attributes }: Record<string, string>): void => {
    const written = href.trim()
    const isRelative = list.baseUrl && !hasHttpScheme(written) && !written.startsWith('#')
    const [link] = keepHttpLink((isRelative && parseUrl(written, list.baseUrl)?.href) || written, list)
    // Pocket's export is an ordinary page, apart from these attributes.
    if (link && (isExport || attributes.time_added))
      named = { link, ...detailsIn(Object.entries(attributes)), folder: joinFolders(folders.slice(0, MAX_DEPTH)) }
    else if (link) found.push({ link })
  }
  const parser = new FlatParser({
    onopentag(tag, attributes) {
      if (/^(?:a|d[dlt]|h\d|li|p)$/.test(tag)) endName()
      if (tag === 'dt' || tag === 'dd') isInNote = isExport && tag === 'dd'
      if (tag === 'h3' && isExport) named = 'folder'
      if (tag === 'dl') folders.push(folderName)
      if (tag === 'dl' || tag === 'dt') folderName = ''
      if (tag !== 'a' || !attributes.href) return
      if (isInNote) list.onSkip('in a note')
      else beginLink(attributes)
    },
    ontext(part) {
      if (named) name = (name + part).slice(0, MAX_NAME_LENGTH)
    },
    onclosetag(tag) {
      if (tag !== 'dl') return
      endName()
      folders.pop()
    },
  })
  for await (const chunk of text) {
    parser.write(chunk)
    yield* found.splice(0)
  }
  endName()
  yield* found
}

import { Parser } from 'htmlparser2'
import { keepHttpLink, type ListContext } from './context.ts'

/**
 * Treats every element as void, because a bookmark export leaves most tags unclosed and the stack would keep growing.
 */
class FlatParser extends Parser {
  protected override isVoidElement(): boolean {
    return true
  }
}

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
): AsyncGenerator<string> {
  const found: string[] = []
  const hasNotes = isBookmarkFile(head)
  let isInNote = false
  const parser = new FlatParser({
    onopentag(name, { href }) {
      if (name === 'dt' || name === 'dd') isInNote = hasNotes && name === 'dd'
      if (name !== 'a' || !href) return
      if (isInNote) list.onSkip('in a note')
      else found.push(...keepHttpLink(href.trim(), list))
    },
  })
  for await (const chunk of text) {
    parser.write(chunk)
    yield* found.splice(0)
  }
}

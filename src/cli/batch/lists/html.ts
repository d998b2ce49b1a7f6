import { Parser } from 'htmlparser2'
import { keepHttpLink, type ListContext } from './context.ts'

/** Keeps no stack of open elements: a browser's export leaves most of its tags unclosed. */
class FlatParser extends Parser {
  protected override isVoidElement(): boolean {
    return true
  }
}

/** The bookmark file of Netscape, which browsers and services still write. */
export const isBookmarkFile = (head: string): boolean =>
  /<!doctype netscape-bookmark|<dt>\s*<a\s[^>]*add_date/i.test(head)

/** The anchors of a page or a browser's export. In an export, what follows `<DD>` is a note. */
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

import { findLinks } from '../../../text/links/find.ts'
import { parseSingleLink } from './single-link.ts'

const BULLET = /^(?:[-*+•>]|\d{1,9}[.)])\s+/
const MARKUP = /\]\(|`/
/** A longer line might be refused as Markdown, and is searched as plain text. */
const MAX_MARKDOWN_LINE = 50_000
/** A line that ends so is the end of a sentence, or an item of an array. */
const PUNCTUATED = /[.,;:!]$/

/** The links of one line: the line itself, or those written among its words. */
export function linksInLine(line: string): string[] {
  const text = line.trim()
  const isMarkdown = text.length < MAX_MARKDOWN_LINE && MARKUP.test(text)
  const item = text.replace(BULLET, '')
  const single = text.includes('](') ? undefined : parseSingleLink(item)
  // Brackets and marks at the end of a bare line belong to the link. A sentence's punctuation does not.
  if (single && item === text && !PUNCTUATED.test(single)) return [single]
  const found = findLinks(text, { markdown: isMarkdown })
  return found.length === 0 && single ? [single] : found
}

/** A link a line, prose or Markdown. Fenced code is left out, as `findLinks` leaves it out. */
export async function* linksInProse(
  lines: AsyncIterable<string>,
  isMarkdown: boolean,
  onSkip: (what: string) => void,
): AsyncGenerator<string> {
  // In plain text a row of tildes underlines a title.
  const marks = isMarkdown ? /^(?:`{3,}(?=[^`]*$)|~{3,})/ : /^`{3}(?=\w*$)/
  let fence: string | undefined
  for await (const line of lines) {
    const mark = marks.exec(line.trim().slice(0, 200))?.[0]
    if (mark && (!fence || mark.startsWith(fence))) fence = fence ? undefined : mark
    else if (!fence) yield* linksInLine(line)
    else for (const _ of findLinks(line)) onSkip('in code')
  }
}

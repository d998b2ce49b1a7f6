import { findLinks } from '../../../text/links/find.ts'
import { parseSingleLink } from './single-link.ts'

const BULLET = /^(?:[-*+•>]|\d{1,9}[.)])\s+/
const MARKUP = /\]\(|`/
/** `findLinks` may reject a longer line as Markdown, so such a line is searched as plain text. */
const MAX_MARKDOWN_LINE = 50_000
/** A line that ends with one of these is the end of a sentence or an item of an array. */
const PUNCTUATED = /[.,;:!]$/

/** Returns the whole line if it is one link, and otherwise the links found in its text. */
export function linksInLine(line: string): string[] {
  const text = line.trim()
  const isMarkdown = text.length < MAX_MARKDOWN_LINE && MARKUP.test(text)
  const item = text.replace(BULLET, '')
  const single = text.includes('](') ? undefined : parseSingleLink(item)
  // If the line is only a link, trailing brackets and symbols are part of it. Sentence punctuation is not.
  if (single && item === text && !PUNCTUATED.test(single)) return [single]
  const found = findLinks(text, { markdown: isMarkdown })
  return found.length === 0 && single ? [single] : found
}

/** Yields the links in a plain list, prose or Markdown. Fenced code blocks are skipped, as they are in `findLinks`. */
export async function* linksInProse(
  lines: AsyncIterable<string>,
  isMarkdown: boolean,
  onSkip: (what: string) => void,
): AsyncGenerator<string> {
  // In plain text, a row of tildes underlines a title and does not open a code block.
  const marks = isMarkdown ? /^(?:`{3,}(?=[^`]*$)|~{3,})/ : /^`{3}(?=\w*$)/
  let fence: string | undefined
  for await (const line of lines) {
    const mark = marks.exec(line.trim().slice(0, 200))?.[0]
    if (mark && (!fence || mark.startsWith(fence))) fence = fence ? undefined : mark
    else if (!fence) yield* linksInLine(line)
    else for (const _ of findLinks(line)) onSkip('in code')
  }
}

import { anyOf, pattern } from '../../../text/patterns.ts'

const ALWAYS = /[\\`*[\]<~]/
const ENTITY = /&(?=#?\w*(?:;|$))/
/** Between two letters, it marks nothing. */
const UNDERSCORE = /(?<![A-Za-z\d])_|_(?![A-Za-z\d])/
const SPECIAL = pattern('g')`${anyOf(ALWAYS, ENTITY, UNDERSCORE)}`
const MAY_HAVE_SPECIAL = /[\\`*[\]<~&_]/
/** What would begin a heading, a quotation, a list, a rule, a table's second row or a formula. */
const START_OF_BLOCK = /^(?:[#>+=|-]|:(?=-)|\$(?=\$))/
const ITEM_NUMBER = /^(\d{1,9})([.)])(?=\s|$)/

/** Text that stays text in the middle of a line of Markdown. */
export const escapeInline = (text: string): string =>
  MAY_HAVE_SPECIAL.test(text) ? text.replace(SPECIAL, '\\$&') : text

/** Keeps a line, which is already escaped within, from beginning a block. */
export const escapeLineStart = (line: string): string =>
  line.replace(START_OF_BLOCK, '\\$&').replace(ITEM_NUMBER, '$1\\$2')

/** Markdown that shows plain text as it is: a blank line parts paragraphs, and any other line end is kept. */
export function markdownOfText(text: string): string {
  let markdown = ''
  let isNewParagraph = false
  for (const written of text.split(/\r\n?|[\n\f\u2028\u2029]/)) {
    const line = escapeLineStart(escapeInline(written.trim()))
    if (line) markdown += markdown ? `${isNewParagraph ? '\n\n' : '  \n'}${line}` : line
    isNewParagraph = !line
  }
  return markdown
}

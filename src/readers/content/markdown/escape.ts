import { anyOf, pattern } from '../../../text/patterns.ts'

const ALWAYS = /[\\`*[\]<~]/
const ENTITY = /&(?=#?\w*(?:;|$))/
/** An underscore between two letters or digits is not emphasis, so it needs no escape. */
const UNDERSCORE = /(?<![A-Za-z\d])_|_(?![A-Za-z\d])/
const SPECIAL = pattern('g')`${anyOf(ALWAYS, ENTITY, UNDERSCORE)}`
const MAY_HAVE_SPECIAL = /[\\`*[\]<~&_]/
/** Matches the start of a heading, a quotation, a list, a rule, a table's delimiter row or a formula. */
const START_OF_BLOCK = /^(?:[#>+=|-]|:(?=-)|\$(?=\$))/
const ITEM_NUMBER = /^(\d{1,9})([.)])(?=\s|$)/

/** Escapes text for use inside a line of Markdown. */
export const escapeInline = (text: string): string =>
  MAY_HAVE_SPECIAL.test(text) ? text.replace(SPECIAL, '\\$&') : text

/** Escapes the start of a line so that it cannot begin a block. The line must already be escaped by `escapeInline`. */
export const escapeLineStart = (line: string): string =>
  line.replace(START_OF_BLOCK, '\\$&').replace(ITEM_NUMBER, '$1\\$2')

/** Converts plain text to Markdown. Blank lines separate paragraphs, and other newlines become hard line breaks. */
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

import { LITERAL } from '../../../service/images/in-markup.ts'
import { anyOf, pattern } from '../../../text/patterns.ts'

const FORMULA = /\$\$[^$]+\$\$|\$(?!\s)[^$\n]*[^\s$]\$(?!\d)/
const DESTINATION = /\]\((?:\\.|[^\s\\)])*\)|<https?:[^\s<>]*>/
/** Obsidian reads these as the start of a comment, a highlight and a tag. */
const SYNTAX = /%(?=%)|=(?==\S)|(?<![^\s*_])#(?=[^\s#])/
const SYNTAX_OUTSIDE_CODE = pattern('g')`${anyOf(LITERAL, FORMULA, DESTINATION)}|(?<sign>${SYNTAX})`

/** Escapes the syntax that Obsidian adds to Markdown, so that a page's `%%` hides nothing and its `#fff` is no tag. */
export const escapeForObsidian = (markdown: string): string =>
  markdown.replace(SYNTAX_OUTSIDE_CODE, (match, ...rest) => (rest.at(-1).sign ? `\\${match}` : match))

/** Obsidian's tags hold only letters, digits, emoji, `_`, `-` and `/`, and must not be a number. */
export function toObsidianTag(tag: string): string {
  return tag
    .replace(/^#+\s*/, '')
    .replace(/\s+/g, '-')
    .replace(/[^\p{L}\p{M}\p{N}\p{Extended_Pictographic}\p{Emoji_Modifier}\p{Join_Control}_/-]/gu, '_')
    .replace(/^\d+$/, '_$&')
}

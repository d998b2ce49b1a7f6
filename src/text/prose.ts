import { collapseWhitespace } from './clean.ts'
import { pattern } from './patterns.ts'

const ENDS_SENTENCE = /[.!?…؟।]["'”’»)\]\d[]*(?:\s|$)|:$(?<=.{71})|[。！？ก-ฺเ-๛]/

export const FOOTNOTE_MARK = /\[\d{1,3}\]/g

/** Whether a sentence ends within the first 1,000 characters, which tells prose from a heading or a label. */
export const endsSentence = (text: string): boolean => ENDS_SENTENCE.test(text.slice(0, 1000))

const TARGET = String.raw`\((?:https?:|mailto:|[/#.]|[\w-]+[./])(?:[^\s()]|\([^\s()]*\))*(?: "[^"]*")?(?:\)|$)`
const IMAGE = pattern('g')`!\[[^[\]]*\]${TARGET}`
const LINK = pattern('g')`\[((?:[^[\]]|\[[^[\]]*\])*)\]${TARGET}`
const STRONG =
  /(?<![\w*])(\*\*\*?|~~)(?=[^\s*])([^*~]{1,300}?)(?<=\S)\1(?![\w*])|(?<!\w)__([^\s_][^_]* [^_]*\S)__(?!\w)/g
const CODE = /(?<![\w`])(`{1,3})([^`]{1,200})\1(?![\w`])/g
const HEADING = /^(?:#{1,6}|>) (?=\S)|(?<= )#{2,6} (?=\S)/g
/** A single `*` or `_` often means something else, so it is removed only from text that has other Markdown too. */
const EMPHASIS = /(?<![\w*])([*_])(?=[^\s*_])([^*_]{1,200}?)(?<=\S)\1(?![\w*])/g

/** Removes Markdown syntax from a short text that may or may not be Markdown. */
export function withoutMarkdown(text: string): string {
  if (!/[[*_`#~>]/.test(text)) return text
  const plain = text
    .replace(IMAGE, '')
    .replace(LINK, '$1')
    .replace(STRONG, '$2$3')
    .replace(CODE, '$2')
    .replace(HEADING, '')
  return plain === text ? text : collapseWhitespace(plain.replace(EMPHASIS, '$2')) || text
}

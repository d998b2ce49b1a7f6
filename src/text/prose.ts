import { collapseWhitespace } from './clean.ts'
import { pattern } from './patterns.ts'

const ENDS_SENTENCE = /[.!?…؟।]["'”’»)\]\d[]*(?:\s|$)|:$(?<=.{71})|[。！？ก-ฺเ-๛]/

export const FOOTNOTE_MARK = /\[\d{1,3}\]/g

/** Whether a text has a sentence's end early on, as a heading or a label has not. */
export const endsSentence = (text: string): boolean => ENDS_SENTENCE.test(text.slice(0, 1000))

const TARGET = String.raw`\((?:https?:|mailto:|[/#.]|[\w-]+[./])(?:[^\s()]|\([^\s()]*\))*(?: "[^"]*")?(?:\)|$)`
const IMAGE = pattern('g')`!\[[^[\]]*\]${TARGET}`
const LINK = pattern('g')`\[((?:[^[\]]|\[[^[\]]*\])*)\]${TARGET}`
const STRONG =
  /(?<![\w*])(\*\*\*?|~~)(?=[^\s*])([^*~]{1,300}?)(?<=\S)\1(?![\w*])|(?<!\w)__([^\s_][^_]* [^_]*\S)__(?!\w)/g
const CODE = /(?<![\w`])(`{1,3})([^`]{1,200})\1(?![\w`])/g
const HEADING = /^(?:#{1,6}|>) (?=\S)|(?<= )#{2,6} (?=\S)/g
/** These mean other things too, so they count only beside surer signs. */
const EMPHASIS = /(?<![\w*])([*_])(?=[^\s*_])([^*_]{1,200}?)(?<=\S)\1(?![\w*])/g

/** The words of a short text that may be written in Markdown. */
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

import { hashOf } from '../../html/scan/names.ts'
import { isElement, type TreeElement } from '../tree/nodes.ts'
import { fenceFor, type MarkdownAndText } from './inline.ts'

const LANGUAGE_ATTRIBUTES = ['data-language', 'data-lang'].map(hashOf)
/** Matches the language classes of Prism, highlight.js, Sphinx, GitHub, SyntaxHighlighter and Pandoc. */
const LANGUAGE_CLASS = /(?:^|\s)(?:lang(?:uage)?-|highlight-(?:source-)?|brush:\s*|sourceCode\s+)([\w+#-]{1,30})/
const NO_LANGUAGE = /^(?:none|default|plain|plaintext|nohighlight|undefined|wrapper|container)$/
const LINE_NUMBERS =
  /(?:^|\s)(?:linenos?|line-?number|line-numbers-rows|lnt?|gutter|rouge-gutter|hljs-ln-numbers)(?:\s|$)/

export const isLineNumbers = (element: TreeElement): boolean =>
  element.name !== 'pre' && element.name !== 'code' && LINE_NUMBERS.test(element.classes)

function languageOf(pre: TreeElement): string {
  for (const element of [pre.find(({ name }) => name === 'code', 2), pre, pre.parent, pre.parent?.parent]) {
    const stated = LANGUAGE_ATTRIBUTES.map((name) => element?.attribute(name)).find(Boolean)
    const language = (stated ?? LANGUAGE_CLASS.exec(element?.classes ?? '')?.[1])?.toLowerCase()
    if (language && /^[\w+#-]{1,30}$/.test(language)) return NO_LANGUAGE.test(language) ? '' : language
  }
  return ''
}

function gather(element: TreeElement, pieces: string[]): string[] {
  for (const node of element.nodes) {
    if (node.isDropped) continue
    if (!isElement(node)) pieces.push(node.text)
    else if (node.name === 'br') pieces.push('\n')
    else if (node.name !== 'button' && !isLineNumbers(node)) {
      gather(node, pieces)
      // Some highlighters put each line in a block element, without a newline.
      if (node.isBlock && pieces.at(-1)?.endsWith('\n') === false) pieces.push('\n')
    }
  }
  return pieces
}

export function renderCodeBlock(pre: TreeElement): MarkdownAndText | undefined {
  const code = gather(pre, []).join('').replace(/\r\n?/g, '\n').replaceAll('\xa0', ' ').replace(/^\n+/, '').trimEnd()
  if (!code) return undefined
  const fence = fenceFor(code, 3)
  return { markdown: `${fence}${languageOf(pre)}\n${code}\n${fence}`, text: code }
}

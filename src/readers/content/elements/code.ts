import { Attribute, hashOf } from '../../html/scan/names.ts'
import { fenceFor } from '../markdown/inline.ts'
import type { ElementWriter } from '../markdown/writer.ts'
import { isElement, isHeading, isNamed, type TreeElement, type TreeNode } from '../tree/nodes.ts'
import { languageOf } from './code-language.ts'
import { shiftedText } from './superscripts.ts'

const [ARIA_HIDDEN, DATA_LINE] = [hashOf('aria-hidden'), hashOf('data-line')]
const CODE_CLASS =
  /(?:^|[\s_-])(?:code-?block|code-?snippet|syntaxhighlighter|codecolorer|sourcecode|codemirror|cm-editor|w3-code|crayon-syntax|enlighter-default)(?:\s|$)|(?:^|\s)code(?:\s|$)/i
const KEEPS_SPACES = /white-space:\s*(?:pre|break-spaces)/
const MONOSPACE = /font-family:[^;]*(?:mono|courier|consolas|menlo)/i
const GUTTER_CLASS =
  /(?:^|[\s_-])(?:line-?(?:nos?|nums?|numbers?(?:-rows)?)|lnt?|gutters?|nums|blob-num|ln-numbers)(?:\s|$)/i
const CONTROL_CLASS =
  /(?:^|[\s_-])(?:toolbar|copy-?(?:button|btn|code)|code-?header|hover-info|popup-container)(?:\s|$)/i
const LINE_CLASS = /(?:^|[\s_-])line(?:\s|$)/
const LINES_CLASS = /(?:^|\s)(?:cm-content|CodeMirror-code)(?:\s|$)/
const UNSELECTABLE = /user-select:\s*none|select-none/
const NUMBERS = /^[\d\s.:|]*$/

const isProse = (element: TreeElement): boolean => element.name === 'p' || element.name === 'img' || isHeading(element)
const isPre = isNamed('pre')
const styleOf = (element: TreeElement): string => element.attribute(Attribute.style) ?? ''

/** Whether a table has only two columns, one of line numbers and one of code. */
function isCodeTable(table: TreeElement): boolean {
  const [numbers, code, third] = table.find(isNamed('tr'), 2)?.children ?? []
  if (!numbers || !code || third || numbers.name !== 'td' || !NUMBERS.test(numbers.text)) return false
  return (
    GUTTER_CLASS.test(numbers.classes) || (numbers.find(isPre, 3) !== undefined && code.find(isPre, 3) !== undefined)
  )
}

/** Whether a `<code>` outside a `<pre>` is shown as a block. */
function isBlockOfItsOwn(code: TreeElement): boolean {
  const isAlone = [code.sibling(-1), code.sibling(1)].every(
    (node) => !node || (isElement(node) && (node.isBlock || node.name === 'code')),
  )
  if (!isAlone) return false
  const isStyled = KEEPS_SPACES.test(styleOf(code)) || /(?:^|\s)block(?:\s|$)/.test(code.classes)
  return (
    isStyled ||
    code.find(isNamed('br', 'div'), 2) !== undefined ||
    (code.parent?.name !== 'p' && code.text.trim().includes('\n'))
  )
}

/** Whether an element is a block of code: a `<pre>`, a highlighter's table, or an element that is styled as one. */
export function isCodeBlock(element: TreeElement): boolean {
  const { name } = element
  if (name === 'pre' || name === 'xmp') return true
  if (name === 'code') return isBlockOfItsOwn(element)
  if (name === 'table') return isCodeTable(element)
  if (name !== 'div' || element.attributesStart === element.attributesEnd) return false
  // Raw bytes rule out nearly every element, without decoding its class or its style.
  const mayBeCode =
    element.classContains('cod') ||
    element.classContains('light') ||
    element.classContains('cm-') ||
    element.classContains('crayon') ||
    element.classContains('whitespace-pre') ||
    element.attributeContains(Attribute.style, 'white-space') ||
    element.attributeContains(Attribute.style, 'mono')
  if (!mayBeCode) return false
  const style = styleOf(element)
  const isStyled =
    CODE_CLASS.test(element.classes) ||
    (element.classContains('font-mono') && element.classContains('whitespace-pre')) ||
    (MONOSPACE.test(style) && element.find(isNamed('br'), 2) !== undefined && /\xa0[\xa0 ]/.test(element.text)) ||
    (KEEPS_SPACES.test(style) && (MONOSPACE.test(style) || /white-space:\s*pre\s*(?:;|$)/.test(style)))
  if (!isStyled) return false
  // A wrapper is not the block. An editor is, although it may put each of its lines in a <pre>.
  const holdsBlock = (inner: TreeElement): boolean =>
    isProse(inner) ||
    (inner.name === 'table' && !isCodeTable(inner)) ||
    (isPre(inner) && !LINE_CLASS.test(inner.classes)) ||
    (inner.name === 'a' && inner.parent === element)
  return !element.find(holdsBlock)
}

function isGutterOrControl(element: TreeElement): boolean {
  const { name, classes } = element
  if (name === 'button' || CONTROL_CLASS.test(classes)) return true
  const isApart =
    GUTTER_CLASS.test(classes) ||
    UNSELECTABLE.test(`${styleOf(element)} ${classes}`) ||
    element.attribute(ARIA_HIDDEN) === 'true'
  return (
    (isApart || (name === 'td' && element.siblingElement(1) !== undefined)) &&
    NUMBERS.test(element.text) &&
    (element.isBlock || /\d/.test(element.text))
  )
}

/** Finds line numbers that no class names: each line starts with an element that holds the next number. */
function countedNumbers(lines: readonly TreeElement[]): TreeNode[] {
  const firsts = lines.map(({ nodes }) => nodes[0])
  const start = Number(firsts[0]?.text || Number.NaN)
  const isCounted =
    firsts.length > 1 && firsts.every((first, at) => first && isElement(first) && Number(first.text) === start + at)
  const isToken = (first: TreeNode | undefined): boolean =>
    first !== undefined && isElement(first) && /token|hljs-|^m[if]?$/.test(first.classes)
  return isCounted && !firsts.some(isToken) && lines.some(({ nodes }) => nodes.length > 1) ? (firsts as TreeNode[]) : []
}

const isLine = (node: TreeNode | undefined): boolean =>
  node !== undefined &&
  isElement(node) &&
  node.name !== 'br' &&
  (node.isBlock ||
    LINE_CLASS.test(node.classes) ||
    node.attribute(DATA_LINE) !== undefined ||
    /display:\s*(?:block|flex)/.test(styleOf(node)))

function gather(element: TreeElement, pieces: string[]): string[] {
  const { nodes, attributes } = element
  for (const number of countedNumbers(element.children)) number.isDropped = true
  for (const [at, node] of nodes.entries()) {
    if (node.isDropped) continue
    if (!isElement(node)) pieces.push(node.text === ' ' ? attributes.source.text(node.start, node.end) : node.text)
    else if (node.name === 'br') pieces.push('\n')
    else if (node.name === 'sup' || node.name === 'sub') pieces.push(shiftedText(node))
    else if (!isGutterOrControl(node)) {
      const { length } = pieces
      gather(node, pieces)
      // Some highlighters put each line in an element that CSS makes a block, without a newline.
      const next = nodes[at + 1]
      const hasNewline =
        (pieces.length > length && pieces.at(-1)?.endsWith('\n')) ||
        (next && !isElement(next) && /^\r?\n/.test(next.text))
      const isLineEnd = node.isBlock
        ? pieces.length > length || node.name === 'tr' || isLine(next)
        : isLine(next) && isLine(node)
      if (isLineEnd && !hasNewline) pieces.push('\n')
    }
  }
  return pieces
}

/** Returns the element that holds the lines, if the block also has a header or a toolbar around them. */
function linesIn(block: TreeElement): TreeElement {
  const [code, another] = block.findOutermost(
    (each) => (each.name === 'code' && !isGutterOrControl(each)) || LINES_CLASS.test(each.classes),
  )
  const hasLooseText = block.nodes.some((node) => !isElement(node) && node.text.trim())
  return code && !another && !hasLooseText && code.text.length * 4 > block.text.length - 60 ? code : block
}

export const writeCodeBlock: ElementWriter = (block, _style, writer) => {
  writer.endParagraph()
  const lines = linesIn(block)
  const code = gather(lines, [])
    .join('')
    .replace(/\r\n?/g, '\n')
    .replaceAll('\xa0', ' ')
    .replace(/^\s*\n/, '')
    .trimEnd()
  const fence = fenceFor(code, 3)
  if (code) writer.add({ markdown: `${fence}${languageOf(block, lines)}\n${code}\n${fence}`, text: code })
}

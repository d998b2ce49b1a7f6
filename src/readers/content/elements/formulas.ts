import { collapseWhitespace, decodePercents } from '../../../text/clean.ts'
import { words } from '../../../text/patterns.ts'
import { Attribute, hashOf } from '../../html/scan/names.ts'
import type { InlineStyle } from '../markdown/inline.ts'
import type { Writer } from '../markdown/writer.ts'
import { isElement, type TreeElement } from '../tree/nodes.ts'
import { texOfMathMl } from './mathml.ts'

interface TexFormula {
  tex: string
  /** Whether the formula is on a line of its own. */
  isDisplayed: boolean
}

const [ALT_TEXT, DISPLAY, ENCODING] = [hashOf('alttext'), hashOf('display'), hashOf('encoding')]
/** KaTeX, MathJax and MediaWiki put MathML next to the rendered formula. Sphinx, Pandoc and MkDocs leave raw TeX. */
const WRAPPER =
  /(?:^|\s)(?:katex|katex-display|mwe-math-element|math|arithmatex|math-container|MathJax(?:_\w+)?)(?:\s|$)/
const DELIMITED = /^(?:\\\((.+)\\\)|\\\[(.+)\\\]|\$\$(.+)\$\$|\$(.+)\$|(\\begin\{.+))$/
const STATED_TEX = words('data-latex data-tex data-math data-formula').map(hashOf)
/** These services draw the TeX that is in an image's URL. */
const TEX_IN_URL =
  /(?:latex\.php\?latex=|cht=tx&(?:[^&]*&)*?chl=|math\?(?:math|from)=|equation\?tex=)([^&]+)|(?:codecogs\.com\/[\w.]+|(?:mime|math)tex\.cgi)\?(.+)/
const FORMULA_CLASS = /(?:^|[\s_-])(?:(?:la)?tex|math|equation|formula)(?:[\s_-]|$)/i
const LIKE_TEX = /\\[a-zA-Z]{2,}|[\^_]\{/
/** Between single dollars there must be a TeX sign and no space at the edges, so that two prices are not a formula. */
const RAW_TEX =
  /(\\\(.{1,600}?\\\)|\\\[.{1,2000}?\\\]|\$\$[^$]{1,2000}\$\$|(?<![\w$])\$(?![\s{])(?=[^$]{0,200}[\\^_])[^$\n]{0,200}[^\s$/]\$(?![\w{]))/s
const DISPLAY_STYLE = /^\{\\(?:display|text)style (.*)\}$/

function fromMathMl(math: TreeElement): TexFormula {
  const note = math.find((each) => each.name === 'annotation' && /tex/i.test(each.attribute(ENCODING) ?? ''), 2)
  const tex = collapseWhitespace(note?.text || math.attribute(ALT_TEXT) || texOfMathMl(math))
  return { tex: tex.replace(DISPLAY_STYLE, '$1').trim(), isDisplayed: math.attribute(DISPLAY) === 'block' }
}

function fromDelimited(written: string): TexFormula | undefined {
  const [, inline, bracketed, doubled, single, environment] = DELIMITED.exec(collapseWhitespace(written)) ?? []
  const tex = (inline ?? bracketed ?? doubled ?? single ?? environment)?.trim()
  return tex ? { tex, isDisplayed: !inline && !single } : undefined
}

/** Reads a formula that is drawn as an image, from its alternative text or its URL. */
export function readFormulaImage(image: TreeElement): TexFormula | undefined {
  const alt = collapseWhitespace(image.attribute(Attribute.alt) ?? '')
  const [, parameter, query] = TEX_IN_URL.exec(image.attribute(Attribute.src)?.slice(0, 4000) ?? '') ?? []
  const inUrl = decodePercents(parameter?.replaceAll('+', ' ') ?? query?.replaceAll('&space;', ' ') ?? '')
  const isNamed = FORMULA_CLASS.test(image.classes) && !/\p{L}{3} \p{L}{3}/u.test(alt)
  const isTex = isNamed || (LIKE_TEX.test(alt) && !/^[A-Z]:\\|\.\w{3,4}$/.test(alt))
  const tex = isTex && alt ? alt : collapseWhitespace(inUrl)
  return tex ? (fromDelimited(tex) ?? { tex: tex.replace(DISPLAY_STYLE, '$1'), isDisplayed: false }) : undefined
}

const isWrapper = (element: TreeElement): boolean =>
  (element.name === 'span' || element.name === 'div') &&
  (element.classContains('mat') || element.classContains('katex')) &&
  WRAPPER.test(element.classes)

/** MathJax 2 leaves a preview and a drawing before the script that holds the TeX. */
function isDrawingOfScript(element: TreeElement): boolean {
  const next = element.classContains('mathjax') ? element.siblingElement(1) : undefined
  return next?.name === 'script' || next?.siblingElement(1)?.name === 'script'
}

/** Returns the element's formula, or undefined if it is not one. A second copy of a formula has an empty `tex`. */
export function readFormula(element: TreeElement): TexFormula | undefined {
  const { name, nodes } = element
  if (name === 'math') return fromMathMl(element)
  // The tree keeps only the scripts that contain TeX.
  if (name === 'script')
    return {
      tex: collapseWhitespace(element.text),
      isDisplayed: /display/.test(element.attribute(Attribute.type) ?? ''),
    }
  if (nodes.length > 5) return undefined
  if (name !== 'mjx-container' && name !== 'math-renderer' && !isWrapper(element)) return undefined
  if (isDrawingOfScript(element)) return { tex: '', isDisplayed: false }
  const isDisplayed = element.classContains('display') || element.attribute(DISPLAY) === 'true'
  const stated =
    element.firstAttribute(STATED_TEX) ?? element.find(({ name }) => name === 'mjx-math', 1)?.firstAttribute(STATED_TEX)
  if (stated) return { tex: collapseWhitespace(stated), isDisplayed }
  const hasOwnText = nodes.some((node) => (isElement(node) ? node.name === 'p' : node.text.trim()))
  const math = hasOwnText ? undefined : element.find((each) => each.name === 'math', 4)
  if (math) return { ...fromMathMl(math), ...(isDisplayed && { isDisplayed }) }
  return fromDelimited(nodes.map((node) => (isElement(node) ? '' : node.text)).join(''))
}

/** Matches a TeX command or escape, or a character that a parser without math support would treat as markup. */
const TEX_SPECIAL = /\\(?:href|url|html[A-Za-z]*|.|$)|<(?=\S)|\](?=[([])|~(?=~)|&(?=#?\w+;)|[*`$]|(?<![A-Za-z\d])_/g

function makeInert(token: string): string {
  if (token[0] === '\\') return token.length === 2 ? token : token.slice(1)
  if (token === '`') return "'"
  if (token === '$') return '\\$'
  return token === '*' || token === '_' ? ` ${token} ` : `${token} `
}

/** TeX cannot be escaped for Markdown. It ignores spaces, so spaces are added to stop its symbols forming markup. */
export function writeFormula({ tex, isDisplayed: wantsLine }: TexFormula, writer: Writer): void {
  if (!tex) return
  const isDisplayed = wantsLine && !writer.isOneLine
  const fence = isDisplayed ? '$$' : '$'
  if (isDisplayed) writer.endParagraph()
  writer.paragraph.addMarkdown({ markdown: `${fence}${tex.replace(TEX_SPECIAL, makeInert)}${fence}`, text: tex })
  if (isDisplayed) writer.endParagraph()
}

/** Writes text in which TeX may be waiting for a script to draw it. Escaping it as text would break the formula. */
export function writeText(text: string, style: InlineStyle, writer: Writer): void {
  const mayHaveTex = !style.isCode && (text.includes('\\') || text.includes('$'))
  if (!mayHaveTex) {
    writer.paragraph.addText(text, style)
    return
  }
  for (const [at, part] of text.split(RAW_TEX).entries()) {
    const formula = at % 2 === 1 ? fromDelimited(part) : undefined
    if (formula) writeFormula(formula, writer)
    else writer.paragraph.addText(part, style)
  }
}

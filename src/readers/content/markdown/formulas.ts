import { collapseWhitespace } from '../../../text/clean.ts'
import { Attribute, hashOf } from '../../html/scan/names.ts'
import { isElement, type TreeElement } from '../tree/nodes.ts'

export interface TexFormula {
  tex: string
  /** Whether the formula is on a line of its own. */
  isDisplayed: boolean
}

const [ALT_TEXT, DISPLAY, ENCODING] = [hashOf('alttext'), hashOf('display'), hashOf('encoding')]
/** KaTeX, MathJax and MediaWiki put MathML next to the rendered formula. Sphinx, Pandoc and MkDocs leave raw TeX. */
const WRAPPER = /(?:^|\s)(?:katex|katex-display|mwe-math-element|math|arithmatex)(?:\s|$)/
const DELIMITED = /^(?:\\\((.+)\\\)|\\\[(.+)\\\]|\$\$(.+)\$\$|\$(.+)\$|(\\begin\{.+))$/
const DISPLAY_STYLE = /^\{\\(?:display|text)style (.*)\}$/

const group = (tex = ''): string => (tex.length === 1 ? tex : `{${tex}}`)
const below = ([base, low]: string[]): string => `${base}_${group(low)}`
const above = ([base, high]: string[]): string => `${base}^${group(high)}`
const belowAndAbove = ([base, low, high]: string[]): string => `${base}_${group(low)}^${group(high)}`

const MATHML: Record<string, (inner: string[]) => string> = {
  mfrac: ([over = '', under = '']) => `\\frac{${over}}{${under}}`,
  msqrt: (inner) => `\\sqrt{${inner.join('')}}`,
  mroot: ([base = '', degree = '']) => `\\sqrt[${degree}]{${base}}`,
  msub: below,
  munder: below,
  msup: above,
  mover: above,
  msubsup: belowAndAbove,
  munderover: belowAndAbove,
  mtable: (rows) => `\\begin{matrix}${rows.join(' \\\\ ')}\\end{matrix}`,
  mtr: (cells) => cells.join(' & '),
  annotation: () => '',
  'annotation-xml': () => '',
}

function texOfMathMl(element: TreeElement): string {
  if (!element.nodes.some(isElement) && !MATHML[element.name]) {
    const text = collapseWhitespace(element.text).replace(/[{}%#&$_]/g, '\\$&')
    return element.name === 'mtext' && text ? `\\text{${text}}` : text
  }
  const inner = element.children.map(texOfMathMl)
  return inner.length > 0 ? (MATHML[element.name]?.(inner) ?? inner.join('')) : ''
}

function fromMathMl(math: TreeElement): TexFormula {
  const note = math.find((each) => each.name === 'annotation' && /tex/i.test(each.attribute(ENCODING) ?? ''), 2)
  const tex = collapseWhitespace(note?.text || math.attribute(ALT_TEXT) || texOfMathMl(math))
  return { tex: tex.replace(DISPLAY_STYLE, '$1').trim(), isDisplayed: math.attribute(DISPLAY) === 'block' }
}

const isWrapper = (element: TreeElement): boolean =>
  (element.name === 'span' || element.name === 'div') &&
  (element.classContains('mat') || element.classContains('katex')) &&
  WRAPPER.test(element.classes)

/** Returns the element's formula, or undefined if it is not one. */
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
  if (name !== 'mjx-container' && !isWrapper(element)) return undefined
  const hasOwnText = nodes.some((node) => (isElement(node) ? node.name === 'p' : node.text.trim()))
  const math = hasOwnText ? undefined : element.find((each) => each.name === 'math', 3)
  if (math) return fromMathMl(math)
  const written = nodes.map((node) => (isElement(node) ? '' : node.text)).join('')
  const [, inline, bracketed, doubled, single, environment] = DELIMITED.exec(collapseWhitespace(written)) ?? []
  const tex = (inline ?? bracketed ?? doubled ?? single ?? environment)?.trim()
  return tex ? { tex, isDisplayed: !inline && !single } : undefined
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
export function markdownOfFormula({ tex, isDisplayed }: TexFormula): string {
  const fence = isDisplayed ? '$$' : '$'
  return `${fence}${tex.replace(TEX_SPECIAL, makeInert)}${fence}`
}

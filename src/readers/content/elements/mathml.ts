import { collapseWhitespace } from '../../../text/clean.ts'
import { hashOf } from '../../html/scan/names.ts'
import { isElement, type TreeElement } from '../tree/nodes.ts'

const [THICKNESS, VARIANT, OPEN, CLOSE] = ['linethickness', 'mathvariant', 'open', 'close'].map(hashOf) as [
  number,
  number,
  number,
  number,
]
const ACCENTS = new Map(
  Object.entries({
    hat: '^ˆ\u0302',
    tilde: '~˜\u0303',
    vec: '→\u20d7',
    dot: '˙\u0307',
    ddot: '¨',
    overline: '¯‾―',
    overbrace: '⏞',
  }).flatMap(([command, signs]) => [...signs].map((sign) => [sign, command] as const)),
)
const FONTS = new Map(
  Object.entries({ bold: 'mathbf', 'double-struck': 'mathbb', script: 'mathcal', fraktur: 'mathfrak' }),
)
const FUNCTION = /^(?:(?:arc)?(?:sin|cos|tan)|sinh|cosh|tanh|log|ln|exp|lim|max|min|det)$/
/** These operators, such as "invisible times", are only for screen readers. */
const INVISIBLE_OPERATOR = /[\u2061-\u2064]/g

const group = (tex = ''): string => (tex.length === 1 ? tex : `{${tex}}`)
/** Without braces, the script would belong to only the last term of a sum or a product. */
const based = (tex = ''): string => (/^[^\\([{].*[+\-−=^_/]/.test(tex) ? `{${tex}}` : tex)
const below = ([base, low]: string[]): string => `${based(base)}_${group(low)}`
const above = ([base, high]: string[]): string => `${based(base)}^${group(high)}`
const belowAndAbove = ([base, low, high]: string[]): string => `${based(base)}_${group(low)}^${group(high)}`

/** The scripts come in pairs of a lower and an upper one. Those after `<mprescripts>` stand before the base. */
function multiscripts([base, ...scripts]: string[], { children }: TreeElement): string {
  const divider = children.slice(1).findIndex(({ name }) => name === 'mprescripts')
  const written = (pairs: string[]): string =>
    pairs.map((tex, at) => tex && `${at % 2 === 0 ? '_' : '^'}${group(tex)}`).join('')
  if (divider < 0) return `${based(base)}${written(scripts)}`
  return `{}${written(scripts.slice(divider + 1))}${based(base)}${written(scripts.slice(0, divider))}`
}

const LAYOUTS = new Map<string, (inner: string[], element: TreeElement) => string>(
  Object.entries({
    mfrac: ([over = '', under = '']: string[], element: TreeElement) =>
      Number.parseFloat(element.attribute(THICKNESS) ?? '') === 0
        ? `{${over} \\atop ${under}}`
        : `\\frac{${over}}{${under}}`,
    msqrt: (inner: string[]) => `\\sqrt{${inner.join('')}}`,
    mroot: ([base = '', degree = '']: string[]) => `\\sqrt[${degree}]{${base}}`,
    msub: below,
    munder: below,
    msup: above,
    mover: ([base = '', mark = '']: string[]) =>
      ACCENTS.has(mark) ? `\\${ACCENTS.get(mark)}{${base}}` : `\\overset{${mark}}{${base}}`,
    msubsup: belowAndAbove,
    mmultiscripts: multiscripts,
    munderover: belowAndAbove,
    mfenced: (inner: string[], element: TreeElement) =>
      `${element.attribute(OPEN) ?? '('}${inner.join(',')}${element.attribute(CLOSE) ?? ')'}`,
    mtable: (rows: string[]) => `\\begin{matrix}${rows.join(' \\\\ ')}\\end{matrix}`,
    mtr: (cells: string[]) => cells.join(' & '),
    mlabeledtr: ([label, ...cells]: string[]) => `${cells.join(' & ')} \\quad ${label}`,
    mphantom: () => '',
    annotation: () => '',
    'annotation-xml': () => '',
  }),
)

function texOfToken(token: TreeElement): string {
  const text = collapseWhitespace(token.text.replace(INVISIBLE_OPERATOR, '')).replace(/[{}%#&$_]/g, '\\$&')
  const font = token.name === 'mtext' ? 'text' : FONTS.get(token.attribute(VARIANT) ?? '')
  if (font && text) return `\\${font}{${text}}`
  return FUNCTION.test(text) ? `\\${text} ` : text
}

/** Converts Presentation MathML to TeX. Symbols stay as Unicode, which KaTeX and MathJax both accept. */
export function texOfMathMl(element: TreeElement): string {
  const layout = LAYOUTS.get(element.name)
  if (!layout && !element.nodes.some(isElement)) return texOfToken(element)
  const inner = element.children.map(texOfMathMl)
  return inner.length > 0 ? (layout?.(inner, element) ?? inner.join('')) : ''
}

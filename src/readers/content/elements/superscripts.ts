import { Attribute } from '../../html/scan/names.ts'
import type { ElementWriter } from '../markdown/writer.ts'
import type { TreeElement } from '../tree/nodes.ts'

const shifted = (plain: string, forms: string): Map<string, string> =>
  new Map([...plain].map((sign, at) => [sign, forms[at] as string]))

const RAISED = shifted('0123456789+-−–=()ni, ', '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁼⁽⁾ⁿⁱ, ')
const LOWERED = shifted('0123456789+-−–=()aeoxhklmnpstij, ', '₀₁₂₃₄₅₆₇₈₉₊₋₋₋₌₍₎ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼ, ')
/** Ordinal endings, marks and bracketed references mean the same on the line: 1st, Acme®, [3]. */
const SAME_ON_THE_LINE = /^(?:st|nd|rd|th|[èe]re?|[èe]me|TM|SM|[^\p{L}\p{N}+−-]*|\[.*\])$/u
/** A longer run is small print, not an exponent or an index. */
const MAX_LENGTH = 30
const SHIFTING_STYLE = /vertical-align:\s*(sup|sub)/
const SHIFTING_CLASS = /(?:^|\s)(?:align-)?(sup|sub)(?:er)?script(?:\s|$)|(?:^|\s)align-(sup|sub)/i

/** Returns `sup` or `sub` for an element that raises or lowers its text. Word processors export a styled `<span>`. */
export function shiftOf(element: TreeElement): string | undefined {
  const { name } = element
  if (name !== 'span') return name === 'sup' || name === 'sub' ? name : undefined
  if (element.attributeContains(Attribute.style, 'vertical-align'))
    return SHIFTING_STYLE.exec(element.attribute(Attribute.style) ?? '')?.[1]
  const [, named, aligned] = (element.classContains('su') && SHIFTING_CLASS.exec(element.classes)) || []
  return (named ?? aligned)?.toLowerCase()
}

/** Returns the text of a superscript or a subscript in code, where it has no formatting of its own. */
export function shiftedText({ name, text }: TreeElement): string {
  const [forms, sign] = name === 'sup' ? [RAISED, '^'] : [LOWERED, '_']
  if (name === 'sup' && SAME_ON_THE_LINE.test(text)) return text
  const signs = [...text].map((each) => forms.get(each))
  return signs.every(Boolean) ? signs.join('') : `${sign}(${text})`
}

/**
 * Writes a superscript or a subscript, for which Markdown has no syntax. It uses Unicode's forms where they exist
 * (10¹¹, H₂O), and otherwise the usual plain-text notation: e^(kt), V_(max).
 */
export const writeShifted: ElementWriter = (element, style, writer) => {
  const text = element.shortText(MAX_LENGTH)
  const isRaised = shiftOf(element) === 'sup'
  const [forms, sign] = isRaised ? [RAISED, '^'] : [LOWERED, '_']
  const isOrdinal = isRaised && SAME_ON_THE_LINE.test(text ?? '')
  // An editor may state the same shift twice, in a tag and in a style.
  const isRepeated = element.name === 'span' && element.find((inner) => inner.name === shiftOf(element), 2)
  if (!text || isOrdinal || isRepeated || style.shift) return writer.children(element, style)
  const isNested = element.find((inner) => shiftOf(inner) !== undefined) !== undefined
  if (!isNested && [...text].every((each) => forms.has(each)))
    return writer.children(element, { ...style, shift: (run) => run.replace(/./g, (each) => forms.get(each) ?? each) })
  const isGrouped = text.length > 1
  writer.paragraph.addText(isGrouped ? `${sign}(` : sign, style)
  writer.children(element, style)
  if (isGrouped) writer.paragraph.addText(')', style)
}

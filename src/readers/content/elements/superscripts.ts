import type { ElementWriter } from '../markdown/writer.ts'

const shifted = (plain: string, forms: string): Map<string, string> =>
  new Map([...plain].map((sign, at) => [sign, forms[at] as string]))

const RAISED = shifted('0123456789+-−–=()ni, ', '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁼⁽⁾ⁿⁱ, ')
const LOWERED = shifted('0123456789+-−–=()aeoxhklmnpstij, ', '₀₁₂₃₄₅₆₇₈₉₊₋₋₋₌₍₎ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼ, ')
/** Ordinal endings, marks and bracketed references mean the same on the line: 1st, Acme®, [3]. */
const SAME_ON_THE_LINE = /^(?:st|nd|rd|th|[èe]re?|[èe]me|TM|SM|[^\p{L}\p{N}+−-]*|\[.*\])$/u
/** A longer run is small print, not an exponent or an index. */
const MAX_LENGTH = 30

/**
 * Writes a superscript or a subscript, for which Markdown has no syntax. It uses Unicode's forms where they exist
 * (10¹¹, H₂O), and otherwise the usual plain-text notation: e^(kt), V_(max).
 */
export const writeShifted: ElementWriter = (element, style, writer) => {
  const text = element.shortText(MAX_LENGTH)
  const [forms, sign] = element.name === 'sup' ? [RAISED, '^'] : [LOWERED, '_']
  const isOrdinal = element.name === 'sup' && SAME_ON_THE_LINE.test(text ?? '')
  if (!text || isOrdinal) return writer.children(element, style)
  const isNested = element.find(({ name }) => name === 'sup' || name === 'sub') !== undefined
  if (!isNested && [...text].every((each) => forms.has(each)))
    return writer.children(element, { ...style, shift: (run) => run.replace(/./g, (each) => forms.get(each) ?? each) })
  const isGrouped = text.length > 1
  writer.paragraph.addText(isGrouped ? `${sign}(` : sign, style)
  writer.children(element, style)
  if (isGrouped) writer.paragraph.addText(')', style)
}

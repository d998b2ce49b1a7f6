import { hashOf } from '../../html/scan/names.ts'
import type { ElementWriter } from '../markdown/writer.ts'
import { isElement, isHeading, type TreeElement } from '../tree/nodes.ts'

const DISCLOSURE = ['aria-expanded', 'aria-controls', 'data-toggle', 'data-bs-toggle'].map(hashOf)
const HAS_POPUP = hashOf('aria-haspopup')

export const writeHeading: ElementWriter = (heading, style, writer) => {
  writer.endParagraph()
  // A heading that links to itself is a permalink, whose address says nothing.
  const [link] = heading.children
  const { markdown, text } = writer.oneLine(
    link?.linkKind === 'within' && link.text.trim() === heading.text.trim() ? link : heading,
    style,
  )
  const level = Number(heading.name[1])
  // A trailing # would be read as the heading's closing sequence.
  const line = `${'#'.repeat(level)} ${markdown.replace(/(?<=^| )#(?=#*$)/, '\\#')}`
  if (markdown) writer.output.add({ markdown: text ? line : markdown, text }, level)
}

/** Whether a button is the title of a section, such as a fold of an accordion, and not a mere control. */
export function isTitleButton(button: TreeElement): boolean {
  if (button.closest((around) => isHeading(around) || around.name === 'th' || around.name === 'dt', 3)) return true
  if (button.find(isHeading, 3)) return true
  const opensPanel = button.firstAttribute(DISCLOSURE) !== undefined && button.attribute(HAS_POPUP) === undefined
  return opensPanel || button.classContains('accordion') || button.classContains('collapsible')
}

/** Whether an element stands between the words of a sentence. */
export const isInSentence = (element: TreeElement): boolean =>
  [element.sibling(-1), element.sibling(1)].every((node) => node && !isElement(node))

export const writeButton: ElementWriter = (button, style, writer) => {
  if (writer.isOneLine || isInSentence(button)) writer.children(button, style)
  else writer.block(button, isTitleButton(button) && !button.find(isHeading) ? { ...style, isBold: true } : style)
}

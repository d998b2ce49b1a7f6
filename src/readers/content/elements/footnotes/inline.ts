import { isElement, isNamed, type TreeElement } from '../../tree/nodes.ts'
import { labelIn, type Note } from './note.ts'

const NOTE_CLASS = /(?:^|[\s_-])(?:(?:foot|side|margin)-?note|ltx_note|mfn)/i
const isToggle = isNamed('input', 'label', 'sup', 'button', 'a', 'span')

/**
 * Reads a note that stands in the sentence that cites it, such as a side note or a pop-up. Its number and its toggle,
 * which come before it, are dropped.
 */
export function readInlineNote(element: TreeElement): Note | undefined {
  if (element.name !== 'span' && element.name !== 'small' && element.name !== 'cite' && element.name !== 'd-footnote')
    return undefined
  const isNamedAsNote =
    element.name === 'd-footnote' || (element.classContains('note') && NOTE_CLASS.test(element.classes))
  if (!isNamedAsNote || labelIn(element) || !/\p{L}{2}/u.test(element.text)) return undefined
  // A span that is all of its block is an entry in a list of notes.
  const before = element.sibling(-1)
  if (!before || (isElement(before) && labelIn(before) && !before.sibling(-1))) return undefined
  for (let toggle = element.siblingElement(-1); toggle && isToggle(toggle); toggle = toggle.siblingElement(-1)) {
    if (!labelIn(toggle) && !/^[⊕+]?$/.test(toggle.shortText(1) ?? '-')) break
    if (toggle.find(isNamed('img'))) break
    toggle.isDropped = true
  }
  return { markers: [element], body: [element] }
}

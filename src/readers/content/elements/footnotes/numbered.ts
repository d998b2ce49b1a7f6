import { hashOf } from '../../../html/scan/names.ts'
import { isElement, isHeading, type TreeElement } from '../../tree/nodes.ts'
import { labelIn, MAX_NOTES, type Note } from './note.ts'

const START = hashOf('start')
const NOTES_TITLE = /^(?:(?:foot|end|side) ?)?notes?:?$|^references:?$/i
/** A raised number after a digit or a unit is an exponent. */
const BASE_OF_POWER = /(?:\d|(?:^|[\s\d(=+/])(?:[kcm]?m|ft|[b-z]))$/

function isExponent(sup: TreeElement): boolean {
  const before = sup.sibling(-1)?.text.slice(-10) ?? ''
  return BASE_OF_POWER.test(before)
}

function holdsNotes(list: TreeElement): boolean {
  const title = list.siblingElement(-1) ?? list.parent?.siblingElement(-1)
  const isApart = list.closest((around) => around.name === 'aside' || around.classContains('note'), 2)
  return isApart !== undefined || NOTES_TITLE.test(title?.shortText(20) ?? '')
}

/** Returns the number that starts a paragraph, if it is raised, bold or in brackets. */
function leadingLabel(paragraph: TreeElement): string | undefined {
  const first = paragraph.nodes.find((node) => node.text.trim())
  if (!first || !isElement(first)) return /^\s*\[(\d{1,3})\]/.exec(first?.text ?? '')?.[1]
  const raised = first.name === 'sup' ? first : first.nodes[0]
  if (raised && isElement(raised) && raised.name === 'sup') return labelIn(raised)
  return paragraph.siblingElement(-1)?.name === 'hr' || first.text.trim() !== '1' ? labelIn(first) : undefined
}

/** Finds the notes that share only a number with their markers. `raised` has the superscripts that are not links. */
export function findNumberedNotes(root: TreeElement, raised: readonly TreeElement[]): Note[] {
  const markers = new Set(raised.filter((sup) => sup.sibling(-1) && !isExponent(sup)))
  const waiting = new Map<string, TreeElement[]>()
  const notes: Note[] = []
  const add = (label: string | undefined, block: TreeElement): void => {
    const cited = label && waiting.get(label)
    // A lone raised 2 is more often a square than a note, so the notes must start at 1.
    if (!cited || (notes.length === 0 && /^\d+$/.test(label) && label !== '1')) return
    waiting.delete(label)
    const previous = notes.at(-1)?.body
    // The blocks between two notes continue the first.
    if (previous && block.name === 'p' && previous[0]?.parent === block.parent) {
      const siblings = block.parent?.children ?? []
      const between = siblings.slice(siblings.indexOf(previous[0] as TreeElement) + 1, siblings.indexOf(block))
      if (between.length < 5 && !between.some((each) => isHeading(each) || each.find((inner) => markers.has(inner))))
        previous.push(...between)
    }
    notes.push({ markers: cited, body: [block] })
  }
  if (markers.size > 0)
    root.find((element) => {
      const label = markers.has(element) ? labelIn(element) : undefined
      if (label) waiting.get(label)?.push(element) ?? waiting.set(label, [element])
      else if (waiting.size > 0 && element.name === 'p') add(leadingLabel(element), element)
      else if (waiting.size > 0 && element.name === 'ol' && holdsNotes(element))
        for (const [at, item] of element.children.entries())
          add(String((Number(element.attribute(START)) || 1) + at), item)
      return notes.length >= MAX_NOTES
    })
  return notes
}

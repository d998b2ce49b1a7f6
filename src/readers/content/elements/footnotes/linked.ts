import { decodePercents } from '../../../../text/clean.ts'
import { Attribute } from '../../../html/scan/names.ts'
import { isHeading, isNamed, type TreeElement } from '../../tree/nodes.ts'
import { labelIn, MAX_NOTE_LENGTH, MAX_NOTES, type Note } from './note.ts'

const NAMED_AS_NOTE = /fn|ftn|note|cite|ref|bib/i
const isNoteBlock = isNamed('li', 'p', 'div', 'aside', 'dd', 'dt', 'tr', 'table')

/** Returns the id that a link points to on its own page. Editors often write the page's whole address before it. */
export function fragmentOf(link: TreeElement, base: string): string | undefined {
  const href = link.name === 'a' ? (link.attribute(Attribute.href) ?? '') : ''
  const at = href.indexOf('#')
  const page = href.slice(0, Math.max(0, at)).replace(/\/$/, '')
  return at >= 0 && base.replace(/\/?(?:[?#].*)?$/, '').endsWith(page) ? decodePercents(href.slice(at + 1)) : undefined
}

/** Returns the id of the note that a link cites, if the link is a footnote marker. */
export function citedId(link: TreeElement, base: string): string | undefined {
  const id = link.name === 'a' && link.attributeContains(Attribute.href, '#') ? fragmentOf(link, base) : undefined
  if (!id || !labelIn(link)) return undefined
  const isRaised = link.closest(isNamed('sup'), 2) ?? link.find(isNamed('sup'), 2)
  return isRaised || NAMED_AS_NOTE.test(`${id} ${link.classes} ${link.attribute(Attribute.role) ?? ''}`)
    ? id
    : undefined
}

function bodyAt(target: TreeElement): TreeElement[] {
  const hasText = (element: TreeElement): boolean => element.shortText(0) === undefined && !labelIn(element)
  // Sphinx puts the label in a <dt>, and older tools put an empty anchor before the note's paragraph.
  const next = hasText(target) ? undefined : target.siblingElement(1)
  if (next?.isBlock && (target.name === 'dt' || target.shortText(0) === '')) return [next]
  const block = target.closest((around) => (isNoteBlock(around) || around === target) && hasText(around), 3)
  return block ? [block] : []
}

/** Finds the notes that markers link to. `markers` maps the id of each note to the links that cite it. */
export function findLinkedNotes(root: TreeElement, markers: Map<string, TreeElement[]>, base: string): Note[] {
  const notes: Note[] = []
  const bodies = new Set<TreeElement>()
  const isInNote = (element: TreeElement): boolean => element.closest((around) => bodies.has(around), 4) !== undefined
  const seen = new Set<string>()
  const allMarkers = new Set([...markers.values()].flat())
  root.find((element) => {
    // A note comes after its marker. That order distinguishes it from the target of its own backlink.
    if (allMarkers.has(element) && !isInNote(element)) seen.add(citedId(element, base) as string)
    if (seen.size === 0) return false
    const id = [element.attribute(Attribute.id), element.attribute(Attribute.name)].find(
      (each) => each && seen.has(each),
    )
    const links = id && markers.get(id)
    if (!links) return false
    markers.delete(id)
    const [block] = bodyAt(element)
    if (!block || bodies.has(block) || block.text.length > MAX_NOTE_LENGTH) return false
    if (block.closest(isHeading, 0) || block.find((inner) => isHeading(inner) || inner === links[0])) return false
    bodies.add(block)
    if (element.name === 'dt') element.isDropped = true
    notes.push({ markers: links, body: [block] })
    return notes.length >= MAX_NOTES
  })
  return notes
}

import { decodePercents } from '../../../text/clean.ts'
import { Attribute } from '../../html/scan/names.ts'
import { isElement, isHeading, type TreeElement } from '../tree/nodes.ts'

const NUMBER = /^[[(]?(?:note )?(?:\d{1,4}|[a-z]|[*†‡]{1,3})[\])]?\.?$/
const NAMED_AS_NOTE = /fn|ftn|note|cite|ref/i
const BACK_LINK_TEXT = /^(?:[\s↩↑^⤴⏎\d]|\ufe0e|\ufe0f)*$/
const BACK_LINK_CLASS = /back-?(?:link|ref)|footnote-back|reversefootnote|(?:^|\s)label(?:\s|$)/
const NOTE_TAGS = new Set(['li', 'p', 'div', 'aside', 'dd'])
const MAX_NOTE_LENGTH = 4000
const MAX_NOTES = 2000
/** Matches a note that a parser without footnote support would read as a link reference definition. */
const LIKE_A_DEFINITION = /^\S+(?:\s+["'(].*)?$/

const fragmentOf = (link: TreeElement): string | undefined => {
  const href = link.linkKind === 'within' ? link.attribute(Attribute.href) : undefined
  return href && decodePercents(href.slice(1))
}

/** Returns an element's text if its markup is as simple as that of a footnote marker. */
const smallText = (element: TreeElement): string | undefined =>
  element.nodes.length < 6 && !element.find((inner) => inner.isBlock || inner.name === 'a', 3)
    ? element.text.trim()
    : undefined

/** A page's footnotes, and the markers in its text that link to them. */
export class Footnotes {
  /** The notes cited so far, in citation order. The map grows during iteration, because one note may cite another. */
  readonly numbers = new Map<TreeElement, number>()
  readonly #byLink = new Map<TreeElement, TreeElement>()
  readonly #notes = new Set<TreeElement>()

  constructor(root: TreeElement) {
    const wanted = new Map<string, TreeElement[]>()
    root.find((element) => {
      const target = fragmentOf(element)
      const isRaised = element.parent?.name === 'sup' || (target && element.children[0]?.name === 'sup')
      if (
        target &&
        (isRaised || NAMED_AS_NOTE.test(target + element.classes)) &&
        NUMBER.test(smallText(element) ?? '')
      ) {
        if (!this.#isInNote(element)) wanted.get(target)?.push(element) ?? wanted.set(target, [element])
      }
      // A note comes after its marker. That order distinguishes it from the target of its own backlink.
      const id = wanted.size > 0 && (element.attribute(Attribute.id) ?? element.attribute(Attribute.name))
      const links = id && wanted.get(id)
      if (links && wanted.delete(id)) this.#add(element, links)
      return this.#notes.size >= MAX_NOTES
    })
  }

  /** Returns the number of the note that a link points to, and assigns the number on first use. */
  refer(link: TreeElement): number | undefined {
    const note = this.#byLink.get(link)
    if (note && !this.numbers.has(note)) this.numbers.set(note, this.numbers.size + 1)
    return note && this.numbers.get(note)
  }

  #isInNote({ parent }: TreeElement): boolean {
    return [parent, parent?.parent, parent?.parent?.parent].some((around) => around && this.#notes.has(around))
  }

  #add(target: TreeElement, links: TreeElement[]): void {
    const note = [target, target.parent, target.parent?.parent].find((each) => each && NOTE_TAGS.has(each.name))
    if (!note || this.#notes.has(note) || note.nodes.length > 200) return
    const { length } = note.text.trim()
    if (length < 2 || length > MAX_NOTE_LENGTH || note.find((inner) => isHeading(inner) || inner === links[0])) return
    this.#notes.add(note)
    for (const link of links) this.#byLink.set(link, note)
  }
}

/** Restores a note's dropped content for writing, except for its own number and its backlink. */
export function restoreNote(element: TreeElement): void {
  element.isDropped = element.isBlank = false
  for (const node of element.nodes) {
    if (!isElement(node)) node.isDropped = false
    else {
      const text = fragmentOf(node) === undefined ? undefined : smallText(node)
      if (
        BACK_LINK_CLASS.test(node.classes) ||
        (text !== undefined && (BACK_LINK_TEXT.test(text) || NUMBER.test(text)))
      )
        node.isDropped = true
      else restoreNote(node)
    }
  }
}

export const markdownOfNote = (number: number, note: string): string =>
  `[^${number}]: ${note}${LIKE_A_DEFINITION.test(note) ? ' ↩' : ''}`

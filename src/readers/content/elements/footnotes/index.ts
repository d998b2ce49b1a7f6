import type { Writer } from '../../markdown/writer.ts'
import { isElement, isHeading, TextNode, type TreeElement, type TreeNode } from '../../tree/nodes.ts'
import { shiftOf } from '../superscripts.ts'
import { readInlineNote } from './inline.ts'
import { citedId, findLinkedNotes, fragmentOf } from './linked.ts'
import { labelIn, type Note } from './note.ts'
import { findNumberedNotes } from './numbered.ts'

const BACK_LINK_TEXT = /^(?:[\s↩↑^⤴⏎\d]|\ufe0e|\ufe0f|back|return)*$/i
const BACK_LINK_CLASS =
  /back-?(?:link|ref)|footnote-back|reversefootnote|(?:^|\s)(?:label|ltx_note_type|ltx_tag|ltx_note_mark)(?:\s|$)/
/** Matches a note that a parser without footnote support would read as a link reference definition. */
const LIKE_A_DEFINITION = /^\S+(?:\s+["'(].*)?$/
const MAX_TITLE_LENGTH = 40
const LEADING_NUMBER = /^\s*(?:\[\d{1,3}\]|\d{1,3}\s*$|[.:)\]]\s)/

/** A page's footnotes, and the markers in its content that cite them. */
export class Footnotes {
  /** The notes cited so far, in citation order. The map grows during iteration, because one note may cite another. */
  readonly #numbers = new Map<Note, number>()
  readonly #byMarker = new Map<TreeElement, Note>()
  readonly #base: string

  /** Markers are looked for in `parts`, which are the content. Their notes may be anywhere in `root`. */
  constructor(root: TreeElement, parts: readonly TreeElement[], base: string) {
    this.#base = base
    const links = new Map<string, TreeElement[]>()
    const raised: TreeElement[] = []
    const inline: Note[] = []
    for (const part of parts)
      part.forEachShown((element) => {
        const id = citedId(element, base)
        const note = readInlineNote(element)
        if (id) links.get(id)?.push(element) ?? links.set(id, [element])
        else if (note && !element.closest((around) => around === inline.at(-1)?.body[0], 4)) inline.push(note)
        else if (element.name === 'sup' && labelIn(element) && !element.find(({ name }) => name === 'a'))
          raised.push(element)
      })
    const linked = links.size > 0 ? findLinkedNotes(root, links, base) : []
    const apart = [
      ...linked,
      ...findNumberedNotes(
        root,
        raised.filter(({ isDropped }) => !isDropped),
      ),
    ]
    for (const note of [...apart, ...inline]) for (const marker of note.markers) this.#byMarker.set(marker, note)
    for (const { body } of apart) for (const block of body) block.isDropped = true
    for (const { body } of apart) dropTitleOf(body[0] as TreeElement)
    // A side note often has a second copy in a list at the end.
    if (inline.length > 0) dropCopies(root, inline)
  }

  /** Writes the marker of a note if the element is one, and returns whether it was. */
  writeMarker(element: TreeElement, writer: Writer): boolean {
    const note = this.#byMarker.get(element) ?? this.#wrappedBy(element)
    if (!note) return false
    if (!this.#numbers.has(note)) this.#numbers.set(note, this.#numbers.size + 1)
    writer.paragraph.addMarkdown({ markdown: `[^${this.#numbers.get(note)}]`, text: '' })
    return true
  }

  writeNotes(writer: Writer): void {
    for (const [{ body }, number] of this.#numbers) {
      for (const block of body) this.#restore(block)
      dropOwnNumber(body[0] as TreeElement)
      const { markdown, text } = writer.capture(() => {
        for (const block of body)
          writer.block(
            block.name === 'ul' || block.name === 'pre' || block.name === 'blockquote' ? block.wrap('div') : block,
            {},
          )
      })
      // To a parser without footnotes, the first block is a paragraph. It must therefore not be code, which is not escaped.
      const [first = '', ...rest] = (
        /^(?:[->\d. ]*```|$)/.test(markdown) || /^[^\n]*(?:\n[^\n]+)*?\n[->\d. ]*```/.test(markdown)
          ? `…\n\n${markdown}`.trimEnd()
          : markdown
      ).split('\n')
      const lines = [
        `${first}${LIKE_A_DEFINITION.test(first) ? ' ↩' : ''}`,
        ...rest.map((line) => line && `    ${line}`),
      ]
      writer.add({ markdown: `[^${number}]: ${lines.join('\n')}`, text })
    }
  }

  /** A `<sup>` that holds only a marker and its brackets is that marker. */
  #wrappedBy(element: TreeElement): Note | undefined {
    const marker =
      shiftOf(element) === 'sup' && labelIn(element) ? element.find((inner) => this.#byMarker.has(inner)) : undefined
    return marker && this.#byMarker.get(marker)
  }

  /** Restores a note's dropped content for writing, except for its backlinks. */
  #restore(element: TreeElement): void {
    element.isDropped = element.isBlank = false
    for (const node of element.nodes) {
      if (!isElement(node)) node.isDropped = false
      else if (this.#isBackLink(node)) node.isDropped = true
      else this.#restore(node)
    }
  }

  #isBackLink(element: TreeElement): boolean {
    if (BACK_LINK_CLASS.test(element.classes)) return true
    if (fragmentOf(element, this.#base) === undefined || this.#byMarker.has(element)) return false
    return labelIn(element) !== undefined || BACK_LINK_TEXT.test(element.shortText(12) ?? '-')
  }
}

const shownText = (node: TreeNode): boolean =>
  !node.isDropped && (isElement(node) ? !node.isBlank && node.nodes.some(shownText) : node.text.trim() !== '')

/** Drops the number with which a note starts, because the Markdown numbers the notes itself. */
function dropOwnNumber(element: TreeElement): void {
  const at = element.nodes.findIndex(shownText)
  const first = element.nodes[at]
  if (!first) return
  if (!isElement(first))
    element.nodes = element.nodes.with(at, new TextNode(first.text.replace(LEADING_NUMBER, ''), first.start, first.end))
  else if (labelIn(first) && first.name !== 'i' && first.name !== 'em') first.isDropped = true
  else dropOwnNumber(first)
}

/** Drops the heading or the rule above a list of notes, if nothing else is left under it. */
function dropTitleOf(note: TreeElement): void {
  let around: TreeElement | undefined = note
  for (let steps = 0; around && steps < 4 && !shownText(around); steps++, around = around.parent) {
    const title = around.siblingElement(-1)
    if (!title) continue
    const isTitle = isHeading(title) || (title.shortText(MAX_TITLE_LENGTH) !== undefined && title.find(isHeading, 2))
    if (title.name !== 'hr' && !isTitle) return
    const siblings = around.parent?.nodes ?? []
    const next = siblings.slice(siblings.indexOf(around)).find(shownText)
    if (!next || (isElement(next) && isHeading(next))) title.isDropped = true
    around = title
  }
}

function dropCopies(root: TreeElement, notes: readonly Note[]): void {
  const keyOf = (text: string): string => text.replace(/\P{L}/gu, '')
  const keys = new Set(notes.map(({ body }) => keyOf(body[0]?.text ?? '')))
  const markers = new Set(notes.flatMap((note) => note.markers))
  root.forEachShown((element) => {
    const isCopy =
      element.isBlock && keys.has(keyOf(element.shortText(2000) ?? '')) && !element.find((inner) => markers.has(inner))
    if (!isCopy) return
    element.isDropped = true
    dropTitleOf(element)
  })
}

import type { TreeElement } from '../../tree/nodes.ts'

/** A footnote and the places that cite it. */
export interface Note {
  markers: TreeElement[]
  /** The elements that hold the note's text. */
  body: TreeElement[]
}

export const MAX_NOTES = 2000
export const MAX_NOTE_LENGTH = 6000

const LABEL = /^[[(]?(?:(?:note|nb|n) ?)?(\d{1,4}|[a-z]|[ivx]{2,4}|[*†‡§]{1,3})[\])]?[.:]?$/

/** Returns the number or sign in an element that has nothing else, such as `3` for "[3]". */
export const labelIn = (element: TreeElement): string | undefined => LABEL.exec(element.shortText(12) ?? '')?.[1]

import { Mark } from './cues.ts'
import { commonAncestor, type ElementBox, type Passage } from './passages.ts'
import type { Selection } from './selection.ts'

/** Where the main content starts and ends. Positions are indexes of passages. */
export class Region {
  /** The first passage that the scorer chose, and the one after its last. */
  readonly from: number
  readonly to: number
  /** The elements that hold the opening and the closing text. Their edges may have content that the scorer missed. */
  readonly opening: ElementBox
  readonly closing: ElementBox
  /** The paths from the root of the paragraphs that the scorer chose. */
  readonly paths = new Set<number>()
  readonly #before: (Passage | undefined)[] = []
  readonly #after: (Passage | undefined)[] = []

  constructor(selection: Selection, chosen: Passage[]) {
    const { page, kept } = selection
    const body = chosen.filter((passage) => passage !== page.headline)
    const [first, last] = [body[0] ?? chosen[0], chosen.at(-1)] as [Passage, Passage]
    this.from = first.index
    this.to = last.index + 1
    const containerOf = ({ block }: Passage): ElementBox => {
      let box = block.count > 1 ? block : page.groupOf(block)
      // A list or a quotation is part of a text, and the text may go on after it.
      while (
        box.parent &&
        (selection.branchOf(box).marks & (Mark.li | Mark.td | Mark.blockquote | Mark.figure) ||
          /^[uod]l$/.test(box.element.name))
      )
        box = box.parent
      while (box.parent && selection.keptIn(box.parent) > box.parent.length * 0.8 && box.parent.parent) box = box.parent
      return box
    }
    this.opening = containerOf(first)
    this.closing = containerOf(last)
    for (const { block, prose } of body) if (prose > 30) this.paths.add(block.path)
    for (const passage of page.passages)
      this.#before[passage.index + 1] = kept[passage.index] ? passage : this.#before[passage.index]
    this.#after.length = page.passages.length + 1
    for (const passage of page.passages.toReversed())
      this.#after[passage.index] = kept[passage.index] ? passage : this.#after[passage.index + 1]
  }

  /** Whether a box has chosen text on both sides, or in it. */
  surrounds({ from, to }: Pick<ElementBox, 'from' | 'to'>): boolean {
    return to > this.from && from < this.to
  }

  /** Whether any part of a box is in the region, including its edges. */
  overlaps(box: ElementBox): boolean {
    return this.surrounds(box) || (box.from >= this.to ? this.closing : this.opening).holds(box)
  }

  /** Whether a box stands in running text: the chosen passages on either side of it belong together. */
  isInFlow(box: ElementBox, { from, to }: Pick<ElementBox, 'from' | 'to'>): boolean {
    const [before, after] = [this.#before[from], this.#after[to]]
    const isNear = (passage: Passage | undefined): boolean =>
      passage !== undefined &&
      passage.block.depth - commonAncestor(passage.block, box).depth <= (passage.block.element.name === 'li' ? 3 : 2)
    if (!before || !after) return isNear(before ?? after)
    return before.block.path === after.block.path || isNear(before) || (isNear(after) && after.level === 0)
  }
}

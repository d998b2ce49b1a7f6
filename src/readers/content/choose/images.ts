import { Attribute } from '../../html/scan/names.ts'
import type { SpineBranch } from './branches.ts'
import { Mark } from './cues.ts'
import { commonAncestor, type ElementBox } from './passages.ts'
import { isBoilerplateBranch, type PassageSelection } from './structure.ts'

const SMALLEST_SIDE = 60
/** Up to this many passages, such as a caption and a credit, may separate an image from the text. */
const REACH = 2

const isTiny = ({ element }: ElementBox): boolean =>
  [Attribute.width, Attribute.height].some((side) => Number(element.attribute(side) || Number.NaN) < SMALLEST_SIDE)

function figureAround(box: ElementBox): ElementBox | undefined {
  for (let around = box.parent, steps = 0; around && steps < 5; around = around.parent, steps++)
    if (around.element.name === 'figure') return around
  return undefined
}

/** Drops the images and horizontal rules that are away from the kept text. Kept images keep their captions. */
export function chooseImages({ page, branches, kept }: PassageSelection): void {
  const chosen = page.passages.filter(({ index }) => kept[index])
  const [first, last] = [chosen[0], chosen.at(-1)]
  const container = first && last && commonAncestor(first.block, last.block)
  const isWithin = new Uint8Array(page.boxes.length)
  const isKeptAt = (from: number, to: number): boolean => kept.slice(Math.max(0, from), to).includes(true)
  const captioned = new Set<ElementBox>()
  for (const box of page.boxes) {
    const { element, parent, index, from } = box
    isWithin[index] = Number(box === container || (parent && isWithin[parent.index]) === 1)
    if (element.name === 'hr') element.isDropped = !(kept[from - 1] && kept[from])
    if (element.name !== 'img' || !parent) continue
    const figure = figureAround(box)
    // An image that shares a block with text, as in a teaser or a comment, is kept only if that text is.
    const group = figure ?? (parent.count > 0 ? parent : page.groupOf(box))
    const isBesideText =
      figure || group.count > REACH * 2
        ? isKeptAt(from - REACH, (figure?.to ?? from) + REACH)
        : isKeptAt(group.from, group.to + 1)
    element.isDropped =
      !isWithin[index] || !isBesideText || isBoilerplateBranch(branches[index] as SpineBranch) || isTiny(box)
    if (figure && !element.isDropped) captioned.add(figure)
  }
  for (const { from, to } of captioned) {
    for (const { index, box } of page.passages.slice(from, to))
      kept[index] ||=
        ((branches[box.index] as SpineBranch).marks & (Mark.figcaption | Mark.button | Mark.hidden)) === Mark.figcaption
  }
}

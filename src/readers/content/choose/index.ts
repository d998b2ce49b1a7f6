import type { Page } from '../../html/page.ts'
import type { Element } from '../tree/parts.ts'
import { aboutOf } from './about.ts'
import { likeliest } from './keep.ts'
import { weightsIn } from './network.ts'
import { layoutOf } from './passages.ts'
import { choosePictures } from './pictures.ts'
import { scorer } from './scores.ts'
import { type Choice, keepStructure } from './structure.ts'
import { Survey } from './survey.ts'
import { FIRST_WEIGHTS, SECOND_WEIGHTS } from './weights.ts'

const judge = scorer({ first: weightsIn(FIRST_WEIGHTS), second: weightsIn(SECOND_WEIGHTS) })

/** Spares the writer the menus and margins, which are most of a page. */
function markBlanks({ page, kept }: Choice): void {
  const hasContent = new Uint8Array(page.boxes.length)
  for (const { index, block } of page.passages) if (kept[index]) hasContent[block.index] = 1
  for (const { element, parent, index, count } of page.boxes.toReversed()) {
    if ((element.name === 'img' || element.name === 'hr') && !element.isDropped) hasContent[index] = 1
    if (!hasContent[index]) element.isBlank = element.isBlock && count > 0
    else if (parent) hasContent[parent.index] = 1
  }
}

/** Marks as dropped all of a tree but the page's main content. */
export function chooseContent(root: Element, of: Page): void {
  const page = new Survey(layoutOf(root), aboutOf(of))
  const { scores, branches } = judge(page)
  const choice = { page, scores, branches, kept: likeliest(page, scores) }
  keepStructure(choice)
  choosePictures(choice)
  for (const { index, parts } of page.passages) if (!choice.kept[index]) for (const part of parts) part.isDropped = true
  markBlanks(choice)
}

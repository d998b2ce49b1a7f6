import type { Page } from '../../html/page.ts'
import type { Element } from '../tree/parts.ts'
import { aboutOf } from './about.ts'
import { likeliest } from './keep.ts'
import { weightsIn } from './network.ts'
import { layoutOf } from './passages.ts'
import { choosePictures } from './pictures.ts'
import { scorer } from './scores.ts'
import { keepStructure } from './structure.ts'
import { Survey } from './survey.ts'
import { FIRST_WEIGHTS, SECOND_WEIGHTS } from './weights.ts'

const judge = scorer({ first: weightsIn(FIRST_WEIGHTS), second: weightsIn(SECOND_WEIGHTS) })

/** Marks as dropped all of a tree but the page's main content. */
export function chooseContent(root: Element, of: Page): void {
  const page = new Survey(layoutOf(root), aboutOf(of))
  const { scores, branches } = judge(page)
  const choice = { page, scores, branches, kept: likeliest(page, scores) }
  keepStructure(choice)
  choosePictures(choice)
  for (const { index, parts } of page.passages) if (!choice.kept[index]) for (const part of parts) part.isDropped = true
}

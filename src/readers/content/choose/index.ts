import type { TreeElement } from '../tree/nodes.ts'
import { PageAnalysis } from './analysis.ts'
import { chooseImages } from './images.ts'
import { parseWeights } from './network.ts'
import type { PageTraits } from './page-traits.ts'
import { splitIntoPassages } from './passages.ts'
import { createScorer } from './scores.ts'
import { applyStructureRules, type PassageSelection } from './structure.ts'
import { selectPassages } from './threshold.ts'
import { FIRST_WEIGHTS, SECOND_WEIGHTS } from './weights.ts'

const scorePassages = createScorer({ first: parseWeights(FIRST_WEIGHTS), second: parseWeights(SECOND_WEIGHTS) })

/** Marks the blocks with nothing to write, so that the writer can skip the menus and sidebars that fill most pages. */
function markBlanks({ page, kept }: PassageSelection): void {
  const hasContent = new Uint8Array(page.boxes.length)
  for (const { index, block } of page.passages) if (kept[index]) hasContent[block.index] = 1
  for (const { element, parent, index, count } of page.boxes.toReversed()) {
    if ((element.name === 'img' || element.name === 'hr') && !element.isDropped) hasContent[index] = 1
    if (!hasContent[index]) element.isBlank = element.isBlock && count > 0
    else if (parent) hasContent[parent.index] = 1
  }
}

/** Marks everything in the tree as dropped, except the page's main content. */
export function chooseContent(root: TreeElement, traits: PageTraits): void {
  const page = new PageAnalysis(splitIntoPassages(root), traits)
  const { scores, branches } = scorePassages(page)
  const selection = { page, scores, branches, kept: selectPassages(page, scores) }
  applyStructureRules(selection)
  chooseImages(selection)
  for (const { index, nodes } of page.passages)
    if (!selection.kept[index]) for (const node of nodes) node.isDropped = true
  markBlanks(selection)
}

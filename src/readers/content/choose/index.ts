import type { ChosenContent } from '../render.ts'
import { findPosts } from '../threads/by-structure.ts'
import type { Post } from '../threads/post.ts'
import type { TreeElement } from '../tree/nodes.ts'
import { PageAnalysis } from './analysis.ts'
import { applyExclusions, isControl } from './exclusions.ts'
import { dropExtras } from './extras.ts'
import { keepLeadImage, markLooseCaptions } from './figures.ts'
import { isHiddenBlock } from './hidden.ts'
import { parseWeights } from './network.ts'
import type { PageTraits } from './page-traits.ts'
import { splitIntoPassages } from './passages.ts'
import { keepIngredients } from './recipes.ts'
import { Region } from './region.ts'
import { createScorer } from './scores.ts'
import { keepIntroducedList, keepNearSections } from './sections.ts'
import { Selection } from './selection.ts'
import { findThread, keepPosts } from './thread.ts'
import { chooseUnits } from './units.ts'
import { FIRST_WEIGHTS, SECOND_WEIGHTS } from './weights.ts'

const scorePassages = createScorer({ first: parseWeights(FIRST_WEIGHTS), second: parseWeights(SECOND_WEIGHTS) })

/**
 * Marks what the selection leaves out as dropped. A block with nothing left is marked as blank, so that the writer can
 * skip the menus and sidebars that fill most pages.
 */
function dropTheRest({ page, kept, keptMedia }: Selection): void {
  const hasContent = new Uint8Array(page.boxes.length)
  for (const { index, block } of page.passages) if (kept[index]) hasContent[block.index] = 1
  for (const box of page.boxes.toReversed()) {
    const { element, parent, index, count, from } = box
    if (box.isMedia && count === 0) element.isDropped = !keptMedia.has(box)
    else if (element.name === 'hr') element.isDropped = !(kept[from - 1] && kept[from])
    if (keptMedia.has(box) || (element.name === 'hr' && !element.isDropped)) hasContent[index] = 1
    if (!hasContent[index]) element.isBlank = element.isBlock && count > 0
    else if (parent) hasContent[parent.index] = 1
  }
  for (const { index, block, nodes } of page.passages)
    if (!kept[index] && !block.element.isBlank) for (const node of nodes) node.isDropped = true
}

/** Keeps all of a tree, except what a reader would not see. The top `chosenLevels` were asked for, even if hidden. */
export function keepAllShown(root: TreeElement, chosenLevels = 0): ChosenContent {
  for (const box of splitIntoPassages(root).boxes)
    if (box.depth > chosenLevels && (isHiddenBlock(box) || (isControl(box) && box.images === 0)))
      box.element.isDropped = true
  return { root }
}

/**
 * Chooses a page's main content. The scorer finds its region, and everything in that region is kept unless there is
 * evidence against it. `sitePosts` are the posts that the site's own selectors found.
 */
export function chooseContent(
  root: TreeElement,
  traits: PageTraits,
  sitePosts: Post[],
  hasComments: boolean,
): ChosenContent {
  if (sitePosts.length > 0) {
    for (const body of sitePosts.flatMap((post) => post.body)) keepAllShown(body)
    root.isBlank = true
    return { root, posts: sitePosts }
  }
  const page = new PageAnalysis(splitIntoPassages(root), traits)
  const selection = new Selection(page, scorePassages(page))
  const thread = findThread(selection)
  if (!thread) applyExclusions(selection)
  const chosen = thread ? [] : selection.keptPassages
  if (chosen.length > 0) {
    const region = new Region(selection, chosen)
    chooseUnits(selection, region)
    keepNearSections(selection)
    keepIntroducedList(selection)
    keepIngredients(selection)
    keepLeadImage(selection, region)
    markLooseCaptions(selection)
    dropExtras(selection)
  }
  const after = chosen.at(-1)?.index ?? 0
  const posts = keepPosts(
    thread ?? (hasComments ? findPosts(page, page.comments[0]?.from ?? after + 1, true) : []),
    selection,
  )
  dropTheRest(selection)
  if (thread) root.isBlank = true
  // Each comment is written under its author's name, so it must not be written with the article too.
  else for (const body of posts.flatMap((post) => post.body)) body.isDropped = true
  return { root, posts }
}

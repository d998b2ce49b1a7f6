// These rules remove what is never content, however much it looks like prose.
import { detectNotice } from '../../../text/notices.ts'
import { isInSentence, isTitleButton } from '../elements/headings.ts'
import type { PageAnalysis } from './analysis.ts'
import { excludeCopies } from './copies.ts'
import { Cue, Mark } from './cues.ts'
import { isHiddenBlock } from './hidden.ts'
import type { ElementBox, Passage } from './passages.ts'
import type { Selection } from './selection.ts'

/** A passage that is marked up as boilerplate starts or ends the content only with this score or more. */
const CERTAIN_SCORE = 0.8
const MIN_ARTICLE_LENGTH = 250
const MAX_TEASER_PASSAGES = 6
const MAX_TEASER_LENGTH = 500

export const isControl = ({ element }: ElementBox): boolean =>
  element.name === 'button' && !isTitleButton(element) && !isInSentence(element)

/** A hidden section with headings of its own, which the scorer takes for content, is a tab or a slide that a script shows. */
const isTab = (box: ElementBox, selection: Selection): boolean =>
  box.count > 3 &&
  !(box.cues & Cue.overlay) &&
  selection.keptIn(box) > box.length / 2 &&
  selection.page.passages.slice(box.from, box.to).some(({ level }) => level > 1)

/** Whether a hidden box goes on with a list of cards or rows, of which a "Show more" button reveals the rest. */
function continuesList(box: ElementBox, selection: Selection): boolean {
  const { passages, contexts } = selection.page
  const [first, before] = [passages[box.from], passages[box.from - box.count]]
  if (!first || !before || (first.level === 0 && !/^(?:li|tr)$/.test(box.element.name))) return false
  return (
    selection.keptIn(box) > box.length / 2 &&
    first.block.path === before.block.path &&
    selection.kept[before.index] === true &&
    box.parent?.contains(before) === true &&
    contexts[first.index]?.seenBefore === 0
  )
}

function excludeUnseen(selection: Selection): void {
  const { page } = selection
  const total = selection.keptIn(page.root)
  for (const box of page.boxes) {
    if (!(box.marks & (Mark.hidden | Mark.hiddenByClass | Mark.button)) || selection.isExcluded(box)) continue
    // A page that is streamed, or that waits for a script, hides all its content at first.
    const isWholePage =
      selection.keptIn(box) > total * (box.count > 10 ? 0.4 : 0.7) || (page.headline && box.contains(page.headline))
    if (!isWholePage && isHiddenBlock(box) && !isTab(box, selection) && !continuesList(box, selection))
      selection.exclude(box)
    else if (isControl(box) && box.images === 0) selection.exclude(box)
  }
}

/** Finds the element of the article that the headline belongs to, if the page has others like it after it. */
function ownArticle(selection: Selection, headline: Passage): ElementBox | undefined {
  const { passages, traits } = selection.page
  const nextHeadline =
    traits.mayBeArticle && headline.level === 1 && headline.block.element.classes
      ? passages.find(
          ({ index, level, block }) => index > headline.index && level === 1 && block.path === headline.block.path,
        )
      : undefined
  for (let box: ElementBox | undefined = headline.block; box; box = box.parent) {
    const isOwn =
      box.element.name === 'article' || (nextHeadline && box.parent?.contains(nextHeadline) && box !== headline.block)
    if (isOwn && selection.keptIn(box) > MIN_ARTICLE_LENGTH) return box
  }
  return undefined
}

/** Excludes the teasers and the next stories that follow the article. */
function excludeOtherArticles(selection: Selection): void {
  const { page } = selection
  const own = page.headline && !page.traits.isList && !page.traits.isThread && ownArticle(selection, page.headline)
  if (!own || (!page.traits.mayBeArticle && selection.keptIn(own) < selection.keptIn(page.root) / 4)) return
  const isMostOfContent = selection.keptIn(own) > selection.keptIn(page.root) * 0.7
  for (let at = own.end; at < page.boxes.length; at++) {
    const box = page.boxes[at] as ElementBox
    const isStory = box.element.name === 'article' || (box.shape === own.shape && box.parent === own.parent)
    const title = isStory
      ? page.passages.slice(box.from, Math.min(box.to, box.from + 4)).find(({ level }) => level > 0)
      : undefined
    const isOther = title && (title.level === 1 || title.linkShare > 0.5 || page.traits.isArticle)
    if (!isOther && !(isMostOfContent && page.traits.isArticle && box.element.isBlock)) continue
    selection.exclude(box)
    at = box.end - 1
  }
}

/** Whether a box is a linked title with a few lines under it. */
function isTeaser(box: ElementBox, { passages }: PageAnalysis): boolean {
  if (box.count < 2 || box.count > MAX_TEASER_PASSAGES || box.length > MAX_TEASER_LENGTH) return false
  const opening = passages.slice(box.from, Math.min(box.to - 1, box.from + 2))
  return opening.some(({ linkShare, jumpShare, length }) => linkShare > 0.8 && jumpShare === 0 && length > 15)
}

/** Excludes a row of teasers at the end of an article, even if they are inside its element and have no telling name. */
function excludeClosingTeasers(selection: Selection): void {
  const { page } = selection
  if (!page.traits.mayBeArticle || page.traits.isList) return
  selection.tally()
  const last = selection.keptPassages.at(-1)
  for (let box = last?.block; box?.parent && box.count <= MAX_TEASER_PASSAGES; box = box.parent) {
    const { parent, shape } = box
    const row = isTeaser(box, page)
      ? page.boxes
          .slice(parent.index, parent.end)
          .filter((each) => each.parent === parent && each.shape === shape && isTeaser(each, page))
      : []
    const inRow = row.reduce((sum, each) => sum + selection.keptIn(each), 0)
    if (row.length > 1 && inRow < selection.keptIn(page.root) / 2) for (const teaser of row) selection.exclude(teaser)
  }
}

/** Excludes notices about cookies and JavaScript. */
function excludeNotices(selection: Selection): void {
  const { page, scores } = selection
  for (const { index, text, box } of page.passages) {
    if (scores[index] === 0) continue
    const { cues, marks } = selection.branchOf(box)
    const isApart =
      marks & Mark.noscript ||
      (cues & Cue.overlay && (scores[index] as number) > 0.05) ||
      box.element.name === 'noscript'
    if (!isApart || !detectNotice(text, page.traits.title)) continue
    selection.kept[index] = false
    if (box.count === 1) selection.exclude(box)
  }
}

function doubtBoilerplate(selection: Selection): void {
  const { page, scores, kept } = selection
  const { isThread, isArticle } = page.traits
  for (const { index, box } of selection.keptPassages) {
    const { cues, marks } = selection.branchOf(box)
    const isOther = marks & (Mark.nav | Mark.footer) || cues & (Cue.sharing | Cue.related | Cue.overlay)
    const isComment = cues & Cue.comment && isArticle && !isThread
    if ((isOther || isComment) && (scores[index] as number) < CERTAIN_SCORE) kept[index] = false
  }
}

export function applyExclusions(selection: Selection): void {
  for (const section of selection.page.comments) selection.exclude(section)
  for (const rule of [
    excludeUnseen,
    excludeOtherArticles,
    excludeCopies,
    excludeNotices,
    doubtBoilerplate,
    excludeClosingTeasers,
  ])
    rule(selection)
  selection.tally()
}

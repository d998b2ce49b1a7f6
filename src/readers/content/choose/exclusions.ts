// These rules remove what is never content, however much it looks like prose.
import { detectNotice } from '../../../text/notices.ts'
import { isInSentence, isTitleButton } from '../elements/headings.ts'
import { Cue, Mark } from './cues.ts'
import { isHiddenBlock } from './hidden.ts'
import type { ElementBox, Passage } from './passages.ts'
import type { Selection } from './selection.ts'

/** A passage that is marked up as boilerplate starts or ends the content only with this score or more. */
const CERTAIN_SCORE = 0.8
const MIN_ARTICLE_LENGTH = 250
const FOR_ONE_WIDTH =
  /mobile|desktop|tablet|(?:sm|md|lg|xl):(?:hidden|block|flex)|d-(?:sm|md|lg|xl)-|(?:visible|hidden)-(?:xs|sm|md|lg)|(?:show|hide)-(?:for|on)-|pull-?quote/i

export const isControl = ({ element }: ElementBox): boolean =>
  element.name === 'button' && !isTitleButton(element) && !isInSentence(element)

function excludeUnseen(selection: Selection): void {
  const { page } = selection
  const total = selection.keptIn(page.root)
  for (const box of page.boxes) {
    if (box.marks === 0 || selection.isExcluded(box)) continue
    // A page that is streamed, or that waits for a script, hides all its content at first.
    const isWholePage =
      selection.keptIn(box) > total * (box.count > 10 ? 0.4 : 0.7) || (page.headline && box.contains(page.headline))
    if (!isWholePage && isHiddenBlock(box)) selection.exclude(box)
    else if (isControl(box) && box.images === 0) selection.exclude(box)
  }
}

/** Excludes the second copy of a text that is written once for each screen width, and pull quotes. */
function excludeCopies(selection: Selection): void {
  const { page, kept } = selection
  const forOneWidth = ({ box }: Passage): boolean =>
    box.element.closest((around) => FOR_ONE_WIDTH.test(around.classes), 4) !== undefined
  const firstWithText = new Map<string, Passage>()
  for (const passage of page.passages) {
    const { index, text, block, length } = passage
    if (
      length < 30 ||
      (page.contexts[index]?.copies.count ?? 0) < 2 ||
      selection.isExcluded(block) ||
      page.isUnscored(passage)
    )
      continue
    const first = firstWithText.get(text)
    if (!first) firstWithText.set(text, passage)
    else if (
      block.count === 1 &&
      first.block.parent !== block.parent?.parent &&
      first.block.path !== block.path &&
      !(selection.branchOf(block).marks & (Mark.td | Mark.pre)) &&
      (forOneWidth(passage) || forOneWidth(first))
    ) {
      if (kept[index] && !kept[first.index]) firstWithText.set(text, passage)
      else selection.exclude(block)
    }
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
  if (!own) return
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

function doubtBoilerplate(selection: Selection): void {
  const { page, scores, kept } = selection
  const { isThread, isArticle, title } = page.traits
  for (const { index, text, box } of selection.keptPassages) {
    const { cues, marks } = selection.branchOf(box)
    const isOther = marks & (Mark.nav | Mark.footer) || cues & (Cue.sharing | Cue.related | Cue.overlay)
    const isComment = cues & Cue.comment && isArticle && !isThread
    const isNotice = (marks & Mark.noscript || cues & Cue.overlay) && detectNotice(text, title)
    if (isNotice || ((isOther || isComment) && (scores[index] as number) < CERTAIN_SCORE)) kept[index] = false
  }
}

export function applyExclusions(selection: Selection): void {
  for (const section of selection.page.comments) selection.exclude(section)
  for (const rule of [excludeUnseen, excludeOtherArticles, excludeCopies, doubtBoilerplate]) rule(selection)
  selection.tally()
}

import { isList } from '../elements/lists.ts'
import { Cue, Mark } from './cues.ts'
import type { Passage } from './passages.ts'
import type { Selection } from './selection.ts'

/** The scorer is unsure of a passage with this score, so the page's structure decides. */
const MIN_SCORE = 0.2
const MIN_INTRODUCTION = 30
const FOREIGN_CUES =
  Cue.navigation |
  Cue.related |
  Cue.sharing |
  Cue.callToAction |
  Cue.advert |
  Cue.overlay |
  Cue.footer |
  Cue.sidebar |
  Cue.comment |
  Cue.review |
  Cue.byline

/**
 * Keeps the sections that the scorer nearly chose. A page of products or services is a series of short sections, and
 * judged line by line its first and last ones fall outside the region.
 */
export function keepNearSections(selection: Selection): void {
  const { page, kept, scores } = selection
  if (page.traits.isArticle) return
  const isLikely = (passage: Passage | undefined): passage is Passage => {
    if (!passage || (scores[passage.index] as number) < MIN_SCORE || selection.isExcluded(passage.box)) return false
    const { cues, marks } = selection.branchOf(passage.box)
    const { isRelatedHeading, isInterfaceText, isCommentsHeading } = passage.traits
    return !(cues & FOREIGN_CUES || marks & Mark.aside || isRelatedHeading || isInterfaceText || isCommentsHeading)
  }
  for (const heading of page.passages.slice((page.headline?.index ?? 0) + 1)) {
    const { index, level, block } = heading
    if (level < 2 || kept[index] || !isLikely(heading) || page.contexts[index]?.seenBefore) continue
    if (heading.linkShare > 0.5 && !page.traits.isList) continue
    const next = page.passages[index + 1]
    const isOneOfRow = [page.passages[index - 1], next].some((other) => other?.block.path === block.path)
    if (!isOneOfRow && !isLikely(next)) continue
    kept[index] = true
    for (let at = index + 1; page.passages[at]?.level === 0 && isLikely(page.passages[at]); at++) kept[at] = true
  }
}

/** Keeps the list that the content's last line introduces with a colon, although it is only links. */
export function keepIntroducedList(selection: Selection): void {
  const last = selection.keptPassages.at(-1)
  if (!last?.text.endsWith(':') || last.prose < MIN_INTRODUCTION || selection.page.traits.isArticle) return
  const list = selection.page.boxes[last.block.end]
  if (list && list.parent === last.block.parent && isList(list.element)) selection.keep(list)
}

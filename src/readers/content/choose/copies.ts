// These rules remove the text that a page has twice, although a reader sees it once.
import { Mark } from './cues.ts'
import type { ElementBox, Passage } from './passages.ts'
import type { Selection } from './selection.ts'

const FOR_ONE_WIDTH =
  /mobile|desktop|tablet|(?:sm|md|lg|xl):(?:hidden|block|flex)|d-(?:sm|md|lg|xl)-|(?:visible|hidden)-(?:xs|sm|md|lg)|(?:show|hide)-(?:for|on)-|pull-?quote/i
const MIN_COPY_LENGTH = 30
const MIN_COPIED_PASSAGES = 3
/** A manual repeats its parameters and its code on purpose. */
const MAY_REPEAT = Mark.td | Mark.pre | Mark.blockquote | Mark.li

/** Excludes the second copy of a text that is written once for each screen width, and pull quotes. */
export function excludeCopies(selection: Selection): void {
  const { page, kept } = selection
  const forOneWidth = ({ box }: Passage): boolean =>
    box.element.closest((around) => FOR_ONE_WIDTH.test(around.classes), 4) !== undefined
  const firstWithText = new Map<string, Passage>()
  for (const passage of page.passages) {
    const { index, text, block, length } = passage
    if (
      length < MIN_COPY_LENGTH ||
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
      else if (passage.level === 0 || first.level > 0) selection.exclude(block)
    }
  }
}

/**
 * Drops the copies that no class name gives away: a line that follows itself, and a whole block that was just there. A
 * refrain has the same markup each time, so the markup must differ.
 */
export function dropSecondCopies(selection: Selection): void {
  const { page, kept } = selection
  const firstWithText = new Map<string, Passage>()
  for (const passage of selection.keptPassages) {
    const { index, text, block, length, level } = passage
    if ((page.contexts[index]?.copies.count ?? 0) < 2 || !kept[index]) continue
    const first = firstWithText.get(text)
    if (!first) firstWithText.set(text, passage)
    if (!first || first.block.path === block.path || selection.branchOf(block).marks & MAY_REPEAT) continue
    if (first.index === index - 1 && (level > 0 ? first.level > 0 : length >= MIN_COPY_LENGTH)) kept[index] = false
    const isCopy = ({ from, to }: ElementBox): boolean =>
      from === index &&
      first.index + (to - from) * 2 >= index &&
      page.passages.slice(from, to).every((each, at) => each.text === page.passages[first.index + at]?.text)
    let copy: ElementBox | undefined
    for (let box = block.parent; box && isCopy(box); box = box.parent) copy = box
    if (copy && copy.count >= MIN_COPIED_PASSAGES) kept.fill(false, copy.from, copy.to)
  }
}

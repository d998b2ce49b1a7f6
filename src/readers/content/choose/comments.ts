import { Cue } from './cues.ts'
import type { ElementBox, Passage, PassageLayout } from './passages.ts'

/** Comments come after an article, so this much prose must stand between the headline and them. */
const MIN_ARTICLE_PROSE = 150

const MIN_UNNAMED_PASSAGES = 4
/** Only a bare count introduces comments without a name. "5 thoughts on tides" may be the author's own. */
const COUNT = /^[\d,.]+ \S+$/

/** Whether a box holds, or is one of, several boxes that are named as comments and have the same shape. */
function isRepeated(box: ElementBox, boxes: readonly ElementBox[]): boolean {
  const shapes = new Set<number>()
  for (let at = box.index; at < boxes.length && (at < box.end || boxes[at]?.parent === box.parent); at++) {
    const { cues, shape, count, element } = boxes[at] as ElementBox
    if (!(cues & Cue.comment) || count < 2 || !element.isBlock) continue
    if (shapes.has(shape)) return true
    shapes.add(shape)
  }
  return false
}

/** Finds the sections of comments. Each needs two signs: a name, a heading such as "12 comments", or repeated structure. */
export function findComments({ boxes, passages }: PassageLayout, headline: Passage | undefined): ElementBox[] {
  let [start, prose] = [(headline?.index ?? 0) + 1, 0]
  for (; start < passages.length && prose < MIN_ARTICLE_PROSE; start++) prose += (passages[start] as Passage).prose
  const isTitle = (passage: Passage | undefined): boolean =>
    passage !== undefined && passage.length < 80 && passage.linkShare < 0.5 && passage.traits.isCommentsHeading
  const sections: ElementBox[] = []
  for (let at = 1; at < boxes.length; at++) {
    const box = boxes[at] as ElementBox
    if (box.from < start || box.count < 2 || !box.element.isBlock) continue
    const [isNamed, first] = [(box.cues & Cue.comment) !== 0, passages[box.from] as Passage]
    const before = passages[box.from - 1] as Passage
    if (!isNamed && first.level === 0 && (before.level === 0 || box.count < MIN_UNNAMED_PASSAGES)) continue
    const previous = sections.at(-1)
    const isSection = isNamed
      ? (previous?.parent === box.parent && previous?.shape === box.shape) ||
        isTitle(first) ||
        isTitle(before) ||
        isRepeated(box, boxes)
      : [first, before].some((title) => isTitle(title) && COUNT.test(title.text))
    // A wrapper such as `comments-open` may hold the rest of the article.
    if (!isSection || (isNamed && box.cues & Cue.prose && !isTitle(first) && box.from === start)) continue
    sections.push(box)
    at = box.end - 1
  }
  return sections
}

import { Attribute } from '../../html/scan/names.ts'
import type { PageAnalysis } from '../choose/analysis.ts'
import { Cue } from '../choose/cues.ts'
import type { ElementBox } from '../choose/passages.ts'

/** A post's box, with the boxes in it that are not part of a reply, and those of its author and its date. */
export interface PostBoxes {
  box: ElementBox
  own: ElementBox[]
  author: ElementBox | undefined
  date: ElementBox | undefined
}

/** Text that is shorter than this, such as "Reply" or "Posts: 12", counts against the element that holds it. */
const LABEL_LENGTH = 12
const MAX_LABEL_LENGTH = 60

/** Sums how much each passage looks like a post's own words, so that any box's total is one subtraction. */
function gainsBefore({ passages, contexts, inheritedCues }: PageAnalysis): Float64Array {
  const before = new Float64Array(passages.length + 1)
  for (const { index, length, linkShare, box } of passages) {
    // A post's own words are repeated too, in the replies that quote them.
    const mayBeQuoted = length > MAX_LABEL_LENGTH && contexts[index]?.seenBefore === 0
    const isBoilerplate =
      ((contexts[index]?.copies.count ?? 0) > 2 && !mayBeQuoted) ||
      ((inheritedCues[box.index] as number) & Cue.member &&
        box.element.closest((around) => around.classContains('sig'), 4))
    before[index + 1] =
      (before[index] as number) + (isBoilerplate ? -Math.min(length, 30) : length * (1 - linkShare) - LABEL_LENGTH)
  }
  return before
}

/**
 * Finds the elements that hold each post's text. Unless schema.org marks it, the text is in the element whose shape
 * has the most prose over all the posts, without holding the author's name, the date or a reply.
 */
export function findBodies(posts: readonly PostBoxes[], page: PageAnalysis): ElementBox[][] {
  const before = gainsBefore(page)
  const gainOf = ({ from, to }: ElementBox): number => (before[to] as number) - (before[from] as number)
  const totals = new Map<number, number>()
  const candidates = posts.map(({ box: post, own, author, date }) => {
    const isOwn = new Set(own)
    const bestOfShape = new Map<number, ElementBox>()
    const apart = own.filter(
      (box) =>
        box !== post &&
        box.count + box.images > 0 &&
        !(author && box.holds(author)) &&
        !(date && box.holds(date)) &&
        !author?.holds(box) &&
        isOwn.has(page.boxes[box.end - 1] as ElementBox),
    )
    for (const box of apart) {
      const best = bestOfShape.get(box.shape)
      if (box.element.isBlock && (!best || gainOf(box) > gainOf(best))) bestOfShape.set(box.shape, box)
    }
    // The square root stops one long post from deciding for all, and a name such as `post-body` breaks ties.
    for (const [shape, box] of bestOfShape) {
      const gain = gainOf(box) + LABEL_LENGTH
      const bonus = box.cues & (Cue.prose | Cue.body) ? 1.1 : 1
      totals.set(shape, (totals.get(shape) ?? 0) + Math.sign(gain) * Math.sqrt(Math.abs(gain)) * bonus)
    }
    return { apart, bestOfShape }
  })
  const [shape = 0] = [...totals].reduce((best, each) => (each[1] > best[1] ? each : best), [0, 0])
  return candidates.map(({ apart, bestOfShape }, at) => {
    const stated = posts[at]?.own.find(
      ({ element, length }) =>
        /^(?:text|commentText|articleBody)$/.test(element.attribute(Attribute.itemprop) ?? '') &&
        (length > 0 || element.nodes.length > 0),
    )
    if (stated) return [stated]
    const body = bestOfShape.get(shape)
    // Paragraphs may stand directly in the post, next to its header.
    if (body?.element.name === 'p')
      return apart.filter(
        (box) => box.parent === body.parent && /^(?:p|pre|[uo]l|blockquote|figure|table)$/.test(box.element.name),
      )
    const best =
      body ??
      apart.reduce<ElementBox | undefined>(
        (most, box) => (gainOf(box) > (most ? gainOf(most) : LABEL_LENGTH) ? box : most),
        undefined,
      )
    return best ? [best] : []
  })
}

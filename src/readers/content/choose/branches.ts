import { Cue, Mark } from './cues.ts'
import type { ElementBox } from './passages.ts'

const MIN_ARTICLE_PROSE = 300

/** A box's relation to a spine, which is the chain of boxes from the root to the headline or the content's core. */
export class SpineBranch {
  /** The cues and marks between the box and the spine. Those on the spine describe the whole page, and are ignored. */
  readonly cues: number
  readonly marks: number
  /** The box at which this branch leaves the spine. */
  readonly fork: ElementBox

  constructor(cues: number, marks: number, fork: ElementBox) {
    this.cues = cues
    this.marks = marks
    this.fork = fork
  }
}

/**
 * Finds each `<nav>` or `<footer>` that contains the article because its end tag is missing. A footer can have prose of
 * its own, so it also has to contain a `<main>` or an `<article>`.
 */
function findUnclosedLandmarks(boxes: readonly ElementBox[]): Set<ElementBox> {
  const minProse = Math.max(MIN_ARTICLE_PROSE, (boxes[0] as ElementBox).prose / 2)
  const wordy = boxes.filter(({ prose }) => prose > minProse)
  const article = wordy.findLast(({ marks }) => marks & (Mark.main | Mark.article))
  const holdsArticle = ({ depth }: ElementBox): boolean => depth < (article?.depth ?? 0)
  return new Set(wordy.filter((box) => box.marks & Mark.nav || (box.marks & Mark.footer && holdsArticle(box))))
}

export function findBranches(end: ElementBox, boxes: readonly ElementBox[]): SpineBranch[] {
  const spine = new Set<ElementBox>()
  for (let box: ElementBox | undefined = end; box; box = box.parent) spine.add(box)
  const root = boxes[0] as ElementBox
  const unclosed = findUnclosedLandmarks(boxes)
  const branches: SpineBranch[] = []
  for (const box of boxes) {
    const above = box.parent && branches[box.parent.index]
    const isWrapper = (box.length > root.length * 0.85 && !(box.cues & Cue.comment)) || unclosed.has(box)
    if (!above || spine.has(box)) branches.push(new SpineBranch(0, 0, box))
    else if (isWrapper || (box.cues | box.marks) === 0) branches.push(above)
    else branches.push(new SpineBranch(above.cues | box.cues, above.marks | box.marks, above.fork))
  }
  return branches
}

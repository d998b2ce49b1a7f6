import { Cue, Mark } from './cues.ts'
import type { ElementBox } from './passages.ts'

const MIN_ARTICLE_PROSE = 300

/** How a box stands to a spine: the chain of boxes from the root down to the headline, or to the content's core. */
export class SpineBranch {
  /** The cues and marks of the boxes between it and the spine. Those on the spine are the page, whatever their names. */
  readonly cues: number
  readonly marks: number
  /** Where it leaves the spine. */
  readonly fork: ElementBox

  constructor(cues: number, marks: number, fork: ElementBox) {
    this.cues = cues
    this.marks = marks
    this.fork = fork
  }
}

/** A `<nav>` or `<footer>` whose end tag is missing has swallowed the article. Only a footer has prose of its own. */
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

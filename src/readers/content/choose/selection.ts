import type { PageAnalysis } from './analysis.ts'
import type { SpineBranch } from './branches.ts'
import type { ElementBox, Passage } from './passages.ts'
import type { PassageScores } from './scores.ts'
import { selectPassages } from './threshold.ts'

/** Which passages and media of a page are content. It starts as the scorer's choice, which later steps correct. */
export class Selection {
  readonly page: PageAnalysis
  readonly scores: Float32Array
  readonly kept: boolean[]
  readonly keptMedia = new Set<ElementBox>()
  /** For each box, whether it has been ruled out, so that no later step brings it back. */
  readonly #isExcluded: Uint8Array
  readonly #branches: SpineBranch[]
  /** The kept length before each passage, as of the last call to `tally`. */
  readonly #keptBefore: Float64Array

  constructor(page: PageAnalysis, { scores, branches }: PassageScores) {
    this.page = page
    this.scores = scores
    this.#branches = branches
    this.kept = selectPassages(page, scores)
    this.#isExcluded = new Uint8Array(page.boxes.length)
    this.#keptBefore = new Float64Array(page.passages.length + 1)
    this.tally()
  }

  /** Recounts the lengths that `keptIn` reports. */
  tally(): void {
    for (const { index, length } of this.page.passages)
      this.#keptBefore[index + 1] = (this.#keptBefore[index] as number) + (this.kept[index] ? length : 0)
  }

  keptIn({ from, to }: Pick<ElementBox, 'from' | 'to'>): number {
    return (this.#keptBefore[to] as number) - (this.#keptBefore[from] as number)
  }

  get keptPassages(): Passage[] {
    return this.page.passages.filter(({ index }) => this.kept[index])
  }

  /** Returns the cues and marks between a box and the content's core. */
  branchOf({ index }: ElementBox): SpineBranch {
    return this.#branches[index] as SpineBranch
  }

  isExcluded({ index }: ElementBox): boolean {
    return this.#isExcluded[index] === 1
  }

  exclude(box: ElementBox): void {
    this.#isExcluded.fill(1, box.index, box.end)
    this.kept.fill(false, box.from, box.to)
  }

  /** Keeps all the text in a box, even if it had been ruled out. */
  include(box: ElementBox): void {
    this.#isExcluded.fill(0, box.index, box.end)
    this.keep(box)
  }

  /** Keeps all the text in a box, except what has been ruled out. */
  keep({ from, to }: Pick<ElementBox, 'from' | 'to'>): void {
    for (let at = from; at < to; at++) this.kept[at] = !this.isExcluded((this.page.passages[at] as Passage).box)
  }
}

import { type PageAnalysis, type Peers, share } from './analysis.ts'
import { findBranches, type SpineBranch } from './branches.ts'
import type { FeatureInput, Features } from './features.ts'
import type { ElementBox, Passage } from './passages.ts'

/** Aggregates of the first-pass scores, from which the second pass computes its features. */
export class FirstPassSummary {
  readonly scores: Float32Array
  /** The box in which likely content most outweighs the rest. */
  readonly core: ElementBox
  readonly branches: SpineBranch[]
  /** The expected length of content in each box, before each passage, and in each set of peers. */
  readonly inBox: Float32Array
  readonly before: Float32Array
  readonly inPeers = new Map<Peers, number>()
  readonly total: number

  constructor({ boxes, passages, contexts, root }: PageAnalysis, scores: Float32Array) {
    this.scores = scores
    const inBox = new Float32Array(boxes.length)
    this.before = new Float32Array(passages.length + 1)
    for (const { index, box, length } of passages) {
      const expected = (scores[index] as number) * length
      ;(inBox[box.index] as number) += expected
      this.before[index + 1] = (this.before[index] as number) + expected
      const peers = contexts[index]?.peers as Peers
      if (expected > 0) this.inPeers.set(peers, (this.inPeers.get(peers) ?? 0) + expected)
    }
    let [core, bestGain] = [root, 0]
    for (let index = boxes.length - 1; index >= 0; index--) {
      const box = boxes[index] as ElementBox
      if (box.parent) (inBox[box.parent.index] as number) += inBox[index] as number
      const gain = (inBox[index] as number) - box.length * 0.35
      if (gain > bestGain && box.count > 1) [core, bestGain] = [box, gain]
    }
    this.inBox = inBox
    this.total = inBox[0] as number
    this.core = core
    this.branches = findBranches(core, boxes)
  }

  meanIn(box: ElementBox): number {
    return share(this.inBox[box.index] as number, box.length)
  }
}

export interface SecondPassInput extends FeatureInput {
  first: FirstPassSummary
}

/** Returns the mean score of the four passages on one side, weighted by length. */
function meanBeside({ passage, page, first }: SecondPassInput, step: 1 | -1): number {
  let [sum, length] = [0, 0]
  for (let away = 1; away <= 4; away++) {
    const other: Passage | undefined = page.passages[passage.index + away * step]
    if (!other) break
    sum += (first.scores[other.index] as number) * other.length
    length += other.length
  }
  return share(sum, length)
}

const shareBefore = ({ passage, first }: SecondPassInput): number =>
  share(first.before[passage.index] as number, first.total)
const shareAfter = ({ passage, first }: SecondPassInput): number =>
  1 - share(first.before[passage.index + 1] as number, first.total)

/** The features that come from the first-pass scores of a passage and its neighbours. */
export const SECOND_PASS_FEATURES: Features<SecondPassInput> = {
  firstScore: ({ passage, first }) => first.scores[passage.index],
  previousScore: ({ passage, first }) => first.scores[passage.index - 1],
  nextScore: ({ passage, first }) => first.scores[passage.index + 1],
  scoreAbove: (input) => meanBeside(input, -1),
  scoreBelow: (input) => meanBeside(input, 1),
  headingScore: ({ context, first }) => context.heading && first.scores[context.heading.index],
  groupScore: ({ context, first }) => first.meanIn(context.group),
  sectionScore: ({ context, first }) => first.meanIn(context.section),
  regionScore: ({ context, first }) => first.meanIn(context.region),
  groupContentShare: ({ context, first }) => share(first.inBox[context.group.index] as number, first.total),
  sectionContentShare: ({ context, first }) => share(first.inBox[context.section.index] as number, first.total),
  peersScore: ({ context, first }) => share(first.inPeers.get(context.peers) ?? 0, context.peers.length),
  peersContentShare: ({ context, first }) => share(first.inPeers.get(context.peers) ?? 0, first.total),
  isInCore: ({ passage, first }) => first.core.contains(passage),
  isAfterCore: ({ passage, first }) => passage.index >= first.core.to,
  coreScore: ({ first }) => first.meanIn(first.core),
  coreContentShare: ({ first }) => share(first.inBox[first.core.index] as number, first.total),
  contentBefore: shareBefore,
  isAmidContent: (input) => Math.min(1, 8 * Math.min(shareBefore(input), shareAfter(input))),
  pageContent: ({ first }) => Math.log(1 + first.total / 500) / 4,
}

import type { PageAnalysis, PassageContext } from './analysis.ts'
import type { SpineBranch } from './branches.ts'
import { Cue, Mark } from './cues.ts'
import { BRANCH_FEATURES, FEATURES, type FeatureInput } from './features.ts'
import type { Passage } from './passages.ts'
import { type FirstPassSummary, SECOND_PASS_FEATURES } from './second-pass.ts'

export const FIRST_PASS_NAMES: string[] = [...BRANCH_FEATURES, ...Object.keys(FEATURES)]
export const SECOND_PASS_NAMES: string[] = [...FIRST_PASS_NAMES, ...Object.keys(SECOND_PASS_FEATURES)]

const [CUES, MARKS] = [Object.keys(Cue).length, Object.keys(Mark).length]
const [FIRST, SECOND] = [Object.values(FEATURES), Object.values(SECOND_PASS_FEATURES)]

function inputAt(index: number, page: PageAnalysis): FeatureInput {
  const passage = page.passages[index] as Passage
  return {
    passage,
    context: page.contexts[index] as PassageContext,
    branch: page.branches[passage.box.index] as SpineBranch,
    page,
  }
}

function fillBits(vector: Float32Array, { cues, marks }: SpineBranch): void {
  for (let bit = 0; bit < CUES; bit++) vector[bit] = (cues >> bit) & 1
  for (let bit = 0; bit < MARKS; bit++) vector[CUES + bit] = (marks >> bit) & 1
}

/** Writes a passage's features into `vector`, in the order of `FIRST_PASS_NAMES`. */
export function fillFirstVector(vector: Float32Array, index: number, page: PageAnalysis): Float32Array {
  const input = inputAt(index, page)
  fillBits(vector, input.branch)
  let at = CUES + MARKS
  for (const feature of FIRST) vector[at++] = +(feature(input) ?? 0)
  return vector
}

/** Extends a first-pass vector for the second pass. Its branch bits are rewritten relative to the content's core. */
export function fillSecondVector(
  vector: Float32Array,
  index: number,
  page: PageAnalysis,
  first: FirstPassSummary,
): Float32Array {
  const { passage, context, branch } = inputAt(index, page)
  const input = { passage, context, branch, page, first }
  fillBits(vector, first.branches[passage.box.index] as SpineBranch)
  let at = FIRST_PASS_NAMES.length
  for (const feature of SECOND) vector[at++] = +(feature(input) ?? 0)
  return vector
}

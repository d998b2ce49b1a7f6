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

function subjectAt(index: number, page: PageAnalysis): FeatureInput {
  const passage = page.passages[index] as Passage
  return {
    passage,
    place: page.contexts[index] as PassageContext,
    branch: page.branches[passage.box.index] as SpineBranch,
    page,
  }
}

function fillBits(row: Float32Array, { cues, marks }: SpineBranch): void {
  for (let bit = 0; bit < CUES; bit++) row[bit] = (cues >> bit) & 1
  for (let bit = 0; bit < MARKS; bit++) row[CUES + bit] = (marks >> bit) & 1
}

/** Writes a passage's features into `row`, in the order of their names. */
export function fillFirstVector(row: Float32Array, index: number, page: PageAnalysis): Float32Array {
  const subject = subjectAt(index, page)
  fillBits(row, subject.branch)
  let at = CUES + MARKS
  for (const feature of FIRST) row[at++] = +(feature(subject) ?? 0)
  return row
}

/** Completes a first row. The names that count are now those between the passage and the content's core. */
export function fillSecondVector(
  row: Float32Array,
  index: number,
  page: PageAnalysis,
  first: FirstPassSummary,
): Float32Array {
  const { passage, place, branch } = subjectAt(index, page)
  const subject = { passage, place, branch, page, first }
  fillBits(row, first.branches[passage.box.index] as SpineBranch)
  let at = FIRST_PASS_NAMES.length
  for (const feature of SECOND) row[at++] = +(feature(subject) ?? 0)
  return row
}

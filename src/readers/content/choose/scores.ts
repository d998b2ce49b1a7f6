import type { PageAnalysis } from './analysis.ts'
import type { SpineBranch } from './branches.ts'
import { Network, type Weights } from './network.ts'
import { FirstPassSummary } from './second-pass.ts'
import { FIRST_PASS_NAMES, fillFirstVector, fillSecondVector, SECOND_PASS_NAMES } from './vectors.ts'

/** Most passages are menu items that score below this, so skipping their second pass saves time. */
const MIN_SECOND_PASS_SCORE = 0.04
/** A vector takes about a kilobyte, so on a page with more passages it is computed again for the second pass. */
const MAX_KEPT_VECTORS = 10_000

export interface PassageScores {
  scores: Float32Array
  /** The branches relative to the content's core. */
  branches: SpineBranch[]
}

/**
 * Creates a function that scores how likely each passage is to be content. The first network scores each passage from
 * its own features. The second rescores it using the first scores of the other passages.
 */
export function createScorer(weights: { first: Weights; second: Weights }): (page: PageAnalysis) => PassageScores {
  const [first, second] = [new Network(weights.first, FIRST_PASS_NAMES), new Network(weights.second, SECOND_PASS_NAMES)]
  return (page) => {
    const scores = new Float32Array(page.passages.length)
    const scored = page.passages.filter((passage) => !page.isUnscored(passage))
    const keepsVectors = scored.length <= MAX_KEPT_VECTORS
    const vectors = new Float32Array((keepsVectors ? scored.length : 1) * SECOND_PASS_NAMES.length)
    const vectorAt = (at: number): Float32Array =>
      keepsVectors ? vectors.subarray(at * SECOND_PASS_NAMES.length) : vectors
    scored.forEach(({ index }, at) => {
      scores[index] = first.score(fillFirstVector(vectorAt(at), index, page))
    })
    const summary = new FirstPassSummary(page, scores.slice())
    scored.forEach(({ index }, at) => {
      if ((scores[index] as number) <= MIN_SECOND_PASS_SCORE) return
      if (!keepsVectors) fillFirstVector(vectors, index, page)
      scores[index] = second.score(fillSecondVector(vectorAt(at), index, page, summary))
    })
    return { scores, branches: summary.branches }
  }
}

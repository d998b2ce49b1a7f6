import type { PageAnalysis } from './analysis.ts'

/** Selects the passages above the score threshold that maximizes the expected F1, using length in place of words. */
export function selectPassages({ passages }: PageAnalysis, scores: Float32Array): boolean[] {
  const scoreOf = ({ index }: { index: number }): number => scores[index] as number
  const expected = passages.reduce((sum, passage) => sum + scoreOf(passage) * passage.length, 0)
  let [correct, length, best, threshold] = [0, 0, 0, 1]
  for (const passage of passages.filter((each) => scoreOf(each) > 0).sort((a, b) => scoreOf(b) - scoreOf(a))) {
    correct += scoreOf(passage) * passage.length
    length += passage.length
    if (correct / (length + expected) > best) [best, threshold] = [correct / (length + expected), scoreOf(passage)]
  }
  return passages.map((passage) => scoreOf(passage) >= threshold)
}

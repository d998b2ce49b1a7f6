import { Network, type Weights } from './network.ts'
import { FIRST_NAMES, fillFirstRow, fillSecondRow, SECOND_NAMES } from './rows.ts'
import { FirstLook } from './second-look.ts'
import type { Branch, Survey } from './survey.ts'

/** Most of a page is menus, which score below this and are not worth a second look. */
const HOPELESS = 0.02

export interface Judgement {
  scores: Float32Array
  /** Seen from the content's core. */
  branches: Branch[]
}

/** How likely each passage is to be content: judged alone, and then again beside the scores of the others. */
export function scorer(weights: { first: Weights; second: Weights }): (page: Survey) => Judgement {
  const [first, second] = [new Network(weights.first, FIRST_NAMES), new Network(weights.second, SECOND_NAMES)]
  const row = new Float32Array(SECOND_NAMES.length)
  return (page) => {
    const scores = new Float32Array(page.passages.length)
    const hopeful = new Map<number, Float32Array>()
    for (let index = 0; index < scores.length; index++) {
      const score = first.score(fillFirstRow(row, index, page))
      scores[index] = score
      if (score > HOPELESS) hopeful.set(index, row.slice())
    }
    const look = new FirstLook(page, scores.slice())
    for (const [index, own] of hopeful) scores[index] = second.score(fillSecondRow(own, index, page, look))
    return { scores, branches: look.branches }
  }
}

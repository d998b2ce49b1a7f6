import type { Branch } from './branches.ts'
import { Network, type Weights } from './network.ts'
import { FIRST_NAMES, fillFirstRow, fillSecondRow, SECOND_NAMES } from './rows.ts'
import { FirstLook } from './second-look.ts'
import type { Survey } from './survey.ts'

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
  return (page) => {
    const scores = new Float32Array(page.passages.length)
    const rows = new Float32Array(scores.length * SECOND_NAMES.length)
    const rowAt = (index: number): Float32Array => rows.subarray(index * SECOND_NAMES.length)
    for (const passage of page.passages) {
      const { index } = passage
      if (!page.isFurnishing(passage)) scores[index] = first.score(fillFirstRow(rowAt(index), index, page))
    }
    const look = new FirstLook(page, scores.slice())
    for (let index = 0; index < scores.length; index++) {
      if ((scores[index] as number) > HOPELESS)
        scores[index] = second.score(fillSecondRow(rowAt(index), index, page, look))
    }
    return { scores, branches: look.branches }
  }
}

// From labelled pages to the weights of both looks. It imports the source, and so needs Node 22.18 or later.
import { parseContentType } from '../src/model/content-type.ts'
import { PageAnalysis } from '../src/readers/content/choose/analysis.ts'
import { Network } from '../src/readers/content/choose/network.ts'
import { readPageTraits } from '../src/readers/content/choose/page-traits.ts'
import { splitIntoPassages } from '../src/readers/content/choose/passages.ts'
import { FirstPassSummary } from '../src/readers/content/choose/second-pass.ts'
import {
  FIRST_PASS_NAMES,
  fillFirstVector,
  fillSecondVector,
  SECOND_PASS_NAMES,
} from '../src/readers/content/choose/vectors.ts'
import { buildTree } from '../src/readers/content/tree/build.ts'
import { PageReader } from '../src/readers/html/scan/page-reader.ts'
import { examplesOf } from './content-labels.mjs'
import { fit } from './content-network.mjs'

const SETTINGS = { units: 10, steps: 30_000, decay: 0.0008, dropout: 0.15 }

export async function preparePage(label, bytes) {
  const declaredCharset = parseContentType(label.contentType).charset
  const reader = new PageReader({ url: new URL(label.url), declaredCharset, readsAll: true, isEnough: () => false })
  await reader.write(bytes)
  const { wholePage } = await reader.end()
  const survey = new PageAnalysis(splitIntoPassages(buildTree(reader.utf8).root), readPageTraits(wholePage))
  const rows = survey.passages.map(({ index }) =>
    fillFirstVector(new Float32Array(FIRST_PASS_NAMES.length), index, survey),
  )
  const judged = ({ index }) => !survey.isInNavOrFooter(survey.passages[index])
  return { label, survey, rows, examples: examplesOf(survey.passages, label).filter(judged) }
}

export function trainScorer(pages, settings) {
  const fitted = (names, rowsOf) => {
    const examples = pages.flatMap((page) => {
      const rowAt = rowsOf(page)
      return page.examples.map((example) => ({ ...example, row: rowAt(example.index) }))
    })
    return fit(examples, names, { ...SETTINGS, ...settings })
  }
  const first = fitted(
    FIRST_PASS_NAMES,
    ({ rows }) =>
      (index) =>
        rows[index],
  )
  const network = new Network(first, FIRST_PASS_NAMES)
  const second = fitted(SECOND_PASS_NAMES, ({ rows, survey }) => {
    const look = new FirstPassSummary(
      survey,
      Float32Array.from(rows, (row, index) =>
        survey.isInNavOrFooter(survey.passages[index]) ? 0 : network.score(row),
      ),
    )
    return (index) => {
      const row = new Float32Array(SECOND_PASS_NAMES.length)
      row.set(rows[index])
      return fillSecondVector(row, index, survey, look)
    }
  })
  return { first, second }
}

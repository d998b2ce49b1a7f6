// Trains the networks of both passes from labelled pages. It imports the source, so it needs Node 22.18 or later.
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
  const reader = new PageReader({ url: new URL(label.url), declaredCharset, needsRest: true, isSettled: () => false })
  await reader.write(bytes)
  const { wholePage } = await reader.end()
  const analysis = new PageAnalysis(splitIntoPassages(buildTree(reader.utf8).root), readPageTraits(wholePage))
  const vectors = analysis.passages.map(({ index }) =>
    fillFirstVector(new Float32Array(FIRST_PASS_NAMES.length), index, analysis),
  )
  const isScored = ({ index }) => !analysis.isUnscored(analysis.passages[index])
  return { label, analysis, vectors, examples: examplesOf(analysis.passages, label).filter(isScored) }
}

export function trainScorer(pages, settings) {
  const fitNetwork = (names, vectorsOf) => {
    const examples = pages.flatMap((page) => {
      const vectorAt = vectorsOf(page)
      return page.examples.map((example) => ({ ...example, vector: vectorAt(example.index) }))
    })
    return fit(examples, names, { ...SETTINGS, ...settings })
  }
  const first = fitNetwork(
    FIRST_PASS_NAMES,
    ({ vectors }) =>
      (index) =>
        vectors[index],
  )
  const network = new Network(first, FIRST_PASS_NAMES)
  const second = fitNetwork(SECOND_PASS_NAMES, ({ vectors, analysis }) => {
    const summary = new FirstPassSummary(
      analysis,
      Float32Array.from(vectors, (vector, index) =>
        analysis.isUnscored(analysis.passages[index]) ? 0 : network.score(vector),
      ),
    )
    return (index) => {
      const vector = new Float32Array(SECOND_PASS_NAMES.length)
      vector.set(vectors[index])
      return fillSecondVector(vector, index, analysis, summary)
    }
  })
  return { first, second }
}

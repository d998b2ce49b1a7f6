// Retrains the weights of the main-content scorer on the sites of a corpus that are not held out.
import { writeFileSync } from 'node:fs'
import { preparePage, trainScorer } from './content-training.mjs'
import { readContentLabels, readPage } from './corpus.mjs'
import { isHeldOut } from './held-out.mjs'

const [folder] = process.argv.slice(2)
if (!folder) {
  console.error('Usage, on Node 22.18 or later: node bench/train-content.mjs <folder with content.jsonl.gz>')
  process.exit(2)
}

const pages = []
for (const label of readContentLabels(folder))
  if (!isHeldOut(label)) pages.push(await preparePage(label, readPage(folder, label)))

const lines = ({ inputs, biases, output }) =>
  Object.entries({ ...inputs, '(biases)': biases, '(output)': output })
    .map(([name, weights]) => `${name} ${weights.join(' ')}`)
    .join('\n')
const { first, second } = trainScorer(pages)
writeFileSync(
  new URL('../src/readers/content/choose/weights.ts', import.meta.url),
  `// Made by bench/train-content.mjs. The labels that it learns from are credited in docs/benchmarks.md.

export const FIRST_WEIGHTS: string = \`${lines(first)}\`

export const SECOND_WEIGHTS: string = \`${lines(second)}\`
`,
)
console.log(`Learnt from ${pages.length} pages`)

// Turns a page's label, which is either its main text or some snippets, into a training example for each passage.

const wordsIn = (text) => text.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? []
const normalise = (text) => text.normalize('NFC').replace(/\s+/g, ' ').trim()
const NGRAM = 3

const ngramsOf = (words) => words.slice(NGRAM - 1).map((_, at) => words.slice(at, at + NGRAM).join(' '))

function countEach(keys) {
  const counts = new Map()
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1)
  return counts
}

/**
 * Labels each passage by the share of its word trigrams that occur in the main text. Its weight is how much it could
 * affect the page's score.
 */
function fromText(passages, text) {
  const wanted = wordsIn(text)
  const ngrams = countEach(ngramsOf(wanted))
  const lines = countEach(text.split(/\n| \| /).map((line) => wordsIn(line).join(' ')))
  const words = passages.map((passage) => wordsIn(passage.text))
  const joins = (left = [], right = []) =>
    ngramsOf([...left.slice(1 - NGRAM), ...right.slice(0, NGRAM - 1)]).some((ngram) => ngrams.has(ngram))
  const examples = words.map((own, index) => {
    const fit = Number(joins(words[index - 1], own)) + Number(joins(own, words[index + 1]))
    const key = own.join(' ')
    const counts = ngramsOf(own).map((ngram) => ngrams.get(ngram) ?? 0)
    const found = counts.filter(Boolean)
    const isShort = own.length <= NGRAM
    const wanted = isShort ? Number(lines.has(key) || fit > 0) : Math.min(1, (found.length / counts.length) ** 2 * 1.2)
    const times = isShort ? Math.max(lines.get(key) ?? 0, fit === 2 ? 100 : 1) : Math.min(...found.slice(0, 50))
    return { index, key, fit, wanted, times, size: own.length }
  })
  // If a passage occurs more often on the page than in the main text, the copies whose neighbours fit best are kept.
  const used = new Map()
  for (const example of examples.toSorted((a, b) => b.fit - a.fit)) {
    used.set(example.key, (used.get(example.key) ?? 0) + 1)
    if (used.get(example.key) > example.times) example.wanted = 0
  }
  const scale = wanted.length + 0.15 * words.flat().length + 20
  return examples
    .filter(({ size }) => size > 0)
    .map(({ index, wanted, size }) => ({ index, wanted, weight: Math.min(0.25, (size + 2) / scale) }))
}

function fromSnippets(passages, label) {
  const texts = passages.map(({ text }) => normalise(text))
  const holding = (snippet) => texts.flatMap((text, index) => (text.includes(normalise(snippet)) ? index : []))
  const examples = (snippets, wanted) =>
    snippets.map(holding).flatMap((found) => found.map((index) => ({ index, wanted, weight: 0.2 / found.length })))
  const wanted = label.with.flatMap((snippet) => {
    // A snippet that occurs more than once is skipped, because the other copy may be in a teaser or a menu.
    const found = holding(snippet)
    return found.length === 1 ? { index: found[0], wanted: 1, weight: 0.25 } : []
  })
  return [...wanted, ...examples(label.without, 0)]
}

export const examplesOf = (passages, label) =>
  label.with ? fromSnippets(passages, label) : fromText(passages, label.text)

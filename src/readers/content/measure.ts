import type { MainContent } from '../../model/preview.ts'
import type { WrittenContent } from './markdown/output.ts'

/** The silent reading speed of adults. It is close enough for unspaced scripts too, once they are segmented. */
const WORDS_A_MINUTE = 238
const THAI_LAO_BURMESE_KHMER = String.raw`\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff`
const KANA = String.raw`\u3041-\u30fa\u30fc-\u30ff\uff66-\uff9f`
const HAN = String.raw`\u3005-\u3007\u3400-\u9fff\uf900-\ufaff\u{20000}-\u{323af}`
/** Runs are kept short, because the segmenter's time is quadratic in their length. */
const UNSPACED_RUN = new RegExp(`[${THAI_LAO_BURMESE_KHMER}${KANA}${HAN}]{1,400}`, 'gu')
const SPACED_WORD = /[\p{L}\p{N}][^\s—、。，；]*/gu
/** The segmenter is slow, so the word count is extrapolated after this many characters. */
const MAX_SEGMENTED = 20_000

let segmenter: Intl.Segmenter | undefined

function unspacedWords(runs: readonly string[]): number {
  let words = 0
  let segmented = 0
  let length = 0
  for (const run of runs) {
    length += run.length
    if (segmented >= MAX_SEGMENTED) continue
    segmented += run.length
    segmenter ??= new Intl.Segmenter('en', { granularity: 'word' })
    for (const { isWordLike } of segmenter.segment(run)) if (isWordLike) words++
  }
  return segmented && Math.round((words * length) / segmented)
}

function countWords(text: string): number {
  const runs: string[] = []
  const spaced = text.replace(UNSPACED_RUN, (run) => {
    runs.push(run)
    return ' '
  })
  let words = unspacedWords(runs)
  while (SPACED_WORD.test(spaced)) words++
  return words
}

/** Adds the word count and the reading time to a text. */
export function measureContent({ text, markdown, images = [], headings = [] }: WrittenContent): MainContent {
  const words = countWords(text)
  return { text, markdown, words, minutes: Math.ceil(words / WORDS_A_MINUTE), images, headings }
}

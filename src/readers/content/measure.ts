import type { MainContent } from '../../model/preview.ts'

/** Of adults who read silently. Counted by dictionary, it holds near enough for scripts with no spaces too. */
const WORDS_A_MINUTE = 238
const THAI_LAO_BURMESE_KHMER = String.raw`\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff`
const KANA = String.raw`\u3041-\u30fa\u30fc-\u30ff\uff66-\uff9f`
const HAN = String.raw`\u3005-\u3007\u3400-\u9fff\uf900-\ufaff\u{20000}-\u{323af}`
/** In short pieces, since the segmenter's time grows with the square of the length. */
const UNSPACED_RUN = new RegExp(`[${THAI_LAO_BURMESE_KHMER}${KANA}${HAN}]{1,400}`, 'gu')
const SPACED_WORD = /[\p{L}\p{N}][^\s—、。，；]*/gu
/** The dictionary is slow, so the words after this many characters are taken to be as long as those before. */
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

/** A text with its count of words, and the time to read it. */
export function measureContent(text: string, markdown: string): MainContent {
  const words = countWords(text)
  return { text, markdown, words, minutes: Math.ceil(words / WORDS_A_MINUTE) }
}

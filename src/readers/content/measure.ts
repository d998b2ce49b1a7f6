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
const LETTER_OR_DIGIT = /[\p{L}\p{N}]/u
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

/** Counts as `SPACED_WORD` does, several times faster. It returns undefined for text with other than Latin letters. */
function countLatinWords(text: string): number | undefined {
  let words = 0
  let isInWord = false
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code <= 0x20 || code === 0xa0 || code === 0x2014) isInWord = false
    else if (code > 0x24f && (code < 0x2010 || code > 0x2027)) return undefined
    else if (
      !isInWord &&
      (code < 0x80
        ? ((code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a) || (code >= 0x30 && code <= 0x39)
        : LETTER_OR_DIGIT.test(text[at] as string))
    ) {
      isInWord = true
      words++
    }
  }
  return words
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
  const words = countLatinWords(text) ?? countWords(text)
  return { text, markdown, words, minutes: Math.ceil(words / WORDS_A_MINUTE), images, headings }
}

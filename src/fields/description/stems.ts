// Word stems, by which a description is compared with the page's title and text.

import { isSiteName } from '../../readers/html/layout/site.ts'
import { perMetadata } from '../../readers/html/page.ts'
import { cleanText } from '../../text/clean.ts'

const STEM_LENGTH = 5
/**
 * Words that carry meaning: those of five or more letters, which are rarely grammatical words, and pairs of Chinese or
 * Japanese characters.
 */
const CONTENT_WORD = /[\p{sc=Han}\p{sc=Katakana}]{2}|[^\P{L}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]{5,}/gu

export const stemsOf = (text: string): string[] => [
  ...new Set((text.slice(0, 400).toLowerCase().match(CONTENT_WORD) ?? []).map((word) => word.slice(0, STEM_LENGTH))),
]

/** The title in lower case. The site name is left out, because a site-wide description contains it too. */
export const subjectOf = perMetadata((page): string => {
  const written = cleanText((page.meta('og:title')[0] ?? page.found.titles[0] ?? '').slice(0, 500))
  const parts = written.split(/\s[-–—|·•»]\s/).filter((part) => !isSiteName(part, page))
  return parts.join(' ').toLowerCase()
})

export const countStemsIn = (text: string, stems: string[]): number =>
  stems.filter((stem) => text.includes(stem)).length

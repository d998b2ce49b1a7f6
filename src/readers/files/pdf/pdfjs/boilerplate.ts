import { mostCommon } from './lines.ts'
import type { PdfBlock } from './messages.ts'

const MAX_LENGTH = 160
/** The share of a page's height, at its top and at its bottom, in which headers and footers stand. */
const MARGIN = 0.1
const MIN_SHARE_OF_PAGES = 0.4
const MIN_REPEATS = 3
const PAGE_WORD = String.raw`(?:page|seite|p[aá]gina|strona|sida|side|стр\.?|страница|p\.)`
const BARE_NUMBER = /^[-–—\s]*\d{1,4}[-–—\s]*$/
const NAMED_NUMBER = new RegExp(
  String.raw`^(?:${PAGE_WORD} ?\d{1,4}(?: ?(?:\/|\p{L}{1,3}) ?\d{1,4})?|\d{1,4} ?(?:\/|of) ?\d{1,4})$`,
  'iu',
)

const isInMargin = ({ top }: PdfBlock): boolean => top < MARGIN || top > 1 - MARGIN

/** Returns the short blocks at the top and the bottom of a page. They may be drawn before or after the rest. */
function edgesOf(page: PdfBlock[]): PdfBlock[] {
  const sorted = page.toSorted((a, b) => a.top - b.top)
  return sorted.filter(
    ({ text, kind }, index) => (index < 2 || index >= page.length - 2) && !kind && text.length < MAX_LENGTH,
  )
}

/**
 * Returns the keys under which a block counts as repeated. Small print may differ in all its numbers. Other text must
 * stay in its place, and only a number that rises with the page may differ.
 */
function keysOf({ text, size, top }: PdfBlock, page: number, isSmall: boolean): string[] {
  const counted = Array.from(text.matchAll(/\d+/g), ({ 0: digits, index }) =>
    [text.slice(0, index), Number(digits) - page, text.slice(index + digits.length)].join('\0'),
  )
  const placed = [text, ...counted].map((key) => `${size} ${Math.round(top * 100)} ${key}`)
  return isSmall ? [...placed, `small ${size} ${text.replace(/\d+/g, '')}`] : placed
}

/** Removes page numbers, and the running headers and footers that repeat across pages. */
export function withoutBoilerplate(pages: PdfBlock[][]): PdfBlock[][] {
  const bodySize = mostCommon(pages.flat(), 'size') ?? 0
  const candidates = pages.map((page, index) =>
    edgesOf(page).map((block) => {
      const mayRepeat = block.size < bodySize || (block.size <= bodySize * 1.1 && isInMargin(block) && page.length > 1)
      return { block, keys: mayRepeat ? keysOf(block, index, block.size < bodySize && pages.length > 2) : [] }
    }),
  )
  const counts = new Map<string, number>()
  for (const key of candidates.flatMap((page) => [...new Set(page.flatMap(({ keys }) => keys))]))
    counts.set(key, (counts.get(key) ?? 0) + 1)
  const usualCount = Math.max(2, pages.length * MIN_SHARE_OF_PAGES)
  const isRepeated = (key: string, block: PdfBlock): boolean => {
    const count = counts.get(key) ?? 0
    if (key.startsWith('small')) return count >= Math.max(MIN_REPEATS, usualCount)
    // A header that names the chapter is on only a few pages of a long book.
    return count >= usualCount || (count >= MIN_REPEATS && isInMargin(block))
  }

  return pages.map((page, index) => {
    const isNumber = (block: PdfBlock): boolean => {
      const isOutermost = block === page[0] || block === page.at(-1) || isInMargin(block)
      if (!BARE_NUMBER.test(block.text))
        return isOutermost && NAMED_NUMBER.test(block.text) && (pages.length > 1 || isInMargin(block))
      return pages.length > 1 ? isOutermost : isInMargin(block) && /^\D*1\D*$/.test(block.text)
    }
    const dropped = candidates[index]?.filter(
      ({ block, keys }) => isNumber(block) || keys.some((key) => isRepeated(key, block)),
    )
    return page.filter((block) => !dropped?.some((each) => each.block === block))
  })
}

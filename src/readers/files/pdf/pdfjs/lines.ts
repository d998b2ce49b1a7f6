/** A run of text in one font. `y` is its baseline, measured from the top of the page. */
export interface PdfTextItem {
  text: string
  /** The font size in points. It is zero for text that is not horizontal, such as a stamp in the margin. */
  size: number
  font: string
  isMonospaced: boolean
  left: number
  right: number
  y: number
  endsLine: boolean
}

export type PdfLine = Omit<PdfTextItem, 'endsLine' | 'isMonospaced'> & { items: PdfTextItem[] }

export const ENDS_SENTENCE = /[.!?。！？؟।]["'”’»)\]]?$/
const UNSPACED_SCRIPT = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\u3000-\u303f\uff00-\uffef]/u

/** Returns the most common value of `key`, weighted by the length of each part's text. */
export function mostCommon<Part extends { text: string }, Key extends keyof Part>(
  parts: Part[],
  key: Key,
): Part[Key] | undefined {
  const counts = new Map<Part[Key], number>()
  for (const part of parts) counts.set(part[key], (counts.get(part[key]) ?? 0) + part.text.length)
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0]
}

function mergeIntoLine(items: PdfTextItem[]): PdfLine {
  const text = items.map((item) => item.text).join('')
  const visible = items.filter((item) => item.text.trim())
  // A code font is often set smaller, so it gives the line its size only if there is no other.
  const usualSize = mostCommon(visible, 'size') ?? 0
  const proportional = visible.filter(({ isMonospaced, size }) => !isMonospaced && size >= usualSize)
  return {
    items,
    text: text.replace(/[\s\p{Cc}]+/gu, ' ').trim(),
    // Using the most common size ignores footnote marks and drop caps.
    size: Math.round((mostCommon(proportional, 'size') ?? usualSize) * 2) / 2,
    font: mostCommon(visible, 'font') ?? '',
    y: mostCommon(visible, 'y') ?? 0,
    left: visible.reduce((least, { left }) => Math.min(least, left), Number.POSITIVE_INFINITY),
    right: visible.reduce((most, { right }) => Math.max(most, right), 0),
  }
}

function isOnSameLine(last: PdfTextItem, item: PdfTextItem): boolean {
  const size = Math.max(item.size, last.size)
  // A drop cap extends over several lines, so a single letter gets more tolerance.
  return !last.endsLine && (size === 0 || Math.abs(item.y - last.y) <= size * (last.text.length === 1 ? 1 : 0.5))
}

export function groupIntoLines(items: PdfTextItem[]): PdfLine[] {
  const rows: PdfTextItem[][] = []
  for (const item of items) {
    const row = rows.at(-1)
    const last = row?.at(-1)
    if (row && last && isOnSameLine(last, item)) row.push(item)
    else rows.push([item])
  }
  return rows.map(mergeIntoLine).filter(({ text }) => text)
}

/** Joins the lines of a block, and rejoins words that were hyphenated at a line break. */
export function joinLines(lines: { text: string }[]): string {
  const parts = lines.map(({ text }, index) => {
    const next = lines[index + 1]?.text
    if (next === undefined) return text
    if (/\p{L}[-\u2010\xad]$/u.test(text.slice(-3))) return /^\p{Ll}/u.test(next) ? text.slice(0, -1) : text
    return UNSPACED_SCRIPT.test(text.slice(-1)) && UNSPACED_SCRIPT.test(next.charAt(0)) ? text : `${text} `
  })
  return parts.join('')
}

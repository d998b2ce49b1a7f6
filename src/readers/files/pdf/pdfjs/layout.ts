import type { PdfBlock } from './messages.ts'

/** A run of text in one font. `y` is its baseline, measured from the top of the page. */
export interface PdfTextItem extends PdfBlock {
  left: number
  right: number
  y: number
  endsLine: boolean
}

type PdfLine = Omit<PdfTextItem, 'endsLine'>

/** The typical line spacing, font size and column width of a page. */
interface PageMetrics {
  spacing: number
  bodySize: number
  column: number
}

export const ENDS_SENTENCE = /[.!?。！？؟।]["'”’»)\]]?$/
const BULLET = /^[•▪◦‣●■\uf0b7\uf0a7]/
/** Matches a possible list marker. A line in the middle of a sentence can also start this way. */
const DASH_OR_NUMBER = /^(?:[-–*]|\d{1,2}[.)])\s/
const UNSPACED_SCRIPT = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\u3000-\u303f\uff00-\uffef]/u
/** The distance between baselines, as a multiple of the font size. */
const LINE_SPACING = { min: 1.15, max: 2.4 }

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
  return {
    text: text.replace(/[\s\p{Cc}]+/gu, ' ').trim(),
    // Using the most common size ignores footnote marks and drop caps.
    size: Math.round((mostCommon(visible, 'size') ?? 0) * 2) / 2,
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

function groupIntoLines(items: PdfTextItem[]): PdfLine[] {
  const rows: PdfTextItem[][] = []
  for (const item of items) {
    const row = rows.at(-1)
    const last = row?.at(-1)
    if (row && last && isOnSameLine(last, item)) row.push(item)
    else rows.push([item])
  }
  return rows.map(mergeIntoLine).filter(({ text }) => text)
}

const widthOf = ({ left, right }: PdfLine): number => right - left

/** Estimates the line spacing within paragraphs on this page. */
function usualSpacing(lines: PdfLine[]): number {
  const spacings = lines
    .flatMap((line, index) => {
      const above = lines[index - 1]
      return above?.size === line.size ? (line.y - above.y) / line.size : []
    })
    .filter((spacing) => spacing > 0.8 && spacing <= LINE_SPACING.max)
    .sort((a, b) => a - b)
  return Math.max(LINE_SPACING.min, spacings[Math.floor(spacings.length / 4)] ?? 0)
}

function continuesBlock(block: PdfLine[], line: PdfLine, { spacing, bodySize, column }: PageMetrics): boolean {
  const [above, first] = [block.at(-1), block[0]]
  if (!above || !first || Math.abs(above.size - line.size) > line.size * 0.08 || BULLET.test(line.text)) return false
  if (DASH_OR_NUMBER.test(line.text) && (DASH_OR_NUMBER.test(first.text) || /[.:;]$/.test(above.text))) return false
  const gap = (line.y - above.y) / line.size
  if (line.size > bodySize * 1.1) return gap > 0 && gap < Math.max(1.7, spacing * 1.2)
  const isMidSentence = !ENDS_SENTENCE.test(above.text)
  // A negative gap means that the line is at the top of the next column.
  if (gap < 0) return isMidSentence && /^\p{Ll}/u.test(line.text)
  const width = Math.max(widthOf(line), widthOf(first), /^\p{Lu}/u.test(line.text) ? column : 0)
  const isShort = widthOf(above) < width * (isMidSentence ? 0.6 : 0.85)
  const isIndented = !isMidSentence && line.left > above.left + line.size * 0.8
  return gap <= spacing * 1.2 && !isShort && !isIndented
}

/** Joins the lines of a block, and rejoins words that were hyphenated at a line break. */
function joinLines(lines: PdfLine[]): string {
  const parts = lines.map(({ text }, index) => {
    const next = lines[index + 1]?.text
    if (next === undefined) return text
    if (/\p{L}[-\u2010\xad]$/u.test(text.slice(-3))) return /^\p{Ll}/u.test(next) ? text.slice(0, -1) : text
    return UNSPACED_SCRIPT.test(text.slice(-1)) && UNSPACED_SCRIPT.test(next.charAt(0)) ? text : `${text} `
  })
  return parts.join('')
}

/** Returns a page's paragraphs and headings in drawing order, which is nearly always the reading order. */
export function groupIntoBlocks(items: PdfTextItem[]): PdfBlock[] {
  const lines = groupIntoLines(items)
  const widths = lines.map(widthOf).sort((a, b) => a - b)
  const metrics = {
    spacing: usualSpacing(lines),
    bodySize: mostCommon(lines, 'size') ?? 0,
    column: widths[Math.floor(widths.length * 0.6)] ?? 0,
  }
  const blocks: PdfLine[][] = []
  for (const line of lines) {
    const block = blocks.at(-1)
    if (block && continuesBlock(block, line, metrics)) block.push(line)
    else blocks.push([line])
  }
  return blocks.map((block) => ({
    text: joinLines(block),
    size: block[0]?.size ?? 0,
    font: mostCommon(block, 'font') ?? '',
  }))
}

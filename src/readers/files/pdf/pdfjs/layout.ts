import { findCode, textOfCode } from './code.ts'
import { ENDS_SENTENCE, joinLines, mostCommon, type PdfLine } from './lines.ts'
import { BULLET, DASH_OR_NUMBER } from './lists.ts'
import type { PdfBlock } from './messages.ts'
import { findTables } from './tables.ts'

/** The typical line spacing, font size and column width of a page. */
interface PageMetrics {
  spacing: number
  bodySize: number
  column: number
}

/** The distance between baselines, as a multiple of the font size. */
const LINE_SPACING = { min: 1.15, max: 2.4 }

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
  const isItem = BULLET.test(first.text) || DASH_OR_NUMBER.test(first.text)
  if (DASH_OR_NUMBER.test(line.text) && (isItem || /[.:;]$/.test(above.text))) return false
  const gap = (line.y - above.y) / line.size
  if (line.size > bodySize * 1.1) return gap > 0 && gap < Math.max(1.7, spacing * 1.2)
  const isMidSentence = !ENDS_SENTENCE.test(above.text)
  // A negative gap means that the line is at the top of the next column.
  if (gap < 0) return isMidSentence && /^\p{Ll}/u.test(line.text)
  const width = Math.max(widthOf(line), widthOf(first), /^\p{Lu}/u.test(line.text) ? column : 0)
  const isShort = widthOf(above) < width * (isMidSentence ? 0.6 : 0.85)
  // The later lines of a list item hang under its text.
  const isIndented = !isMidSentence && !(isItem && above === first) && line.left > above.left + line.size * 0.8
  return gap <= spacing * 1.2 && !isShort && !isIndented
}

function measurePage(lines: PdfLine[]): PageMetrics {
  const widths = lines.map(widthOf).sort((a, b) => a - b)
  return {
    spacing: usualSpacing(lines),
    bodySize: mostCommon(lines, 'size') ?? 0,
    column: widths[Math.floor(widths.length * 0.6)] ?? 0,
  }
}

const blockOf = (lines: PdfLine[], height: number): PdfBlock => ({
  text: joinLines(lines),
  size: lines[0]?.size ?? 0,
  font: mostCommon(lines, 'font') ?? '',
  left: lines[0]?.left ?? 0,
  top: (lines[0]?.y ?? 0) / height,
  bottom: (lines.at(-1)?.y ?? 0) / height,
})

/** Returns paragraphs and headings in drawing order, which is nearly always the reading order. */
export function groupIntoParagraphs(lines: PdfLine[], height: number, metrics = measurePage(lines)): PdfBlock[] {
  const blocks: PdfLine[][] = []
  for (const line of lines) {
    const block = blocks.at(-1)
    if (block && continuesBlock(block, line, metrics)) block.push(line)
    else blocks.push([line])
  }
  return blocks.map((block) => blockOf(block, height))
}

/** Returns a page's tables and code, and the paragraphs between them. `height` is the page's height. */
export function groupIntoBlocks(lines: PdfLine[], height: number): PdfBlock[] {
  const code = findCode(lines)
  const tables = findTables(lines).filter(
    (table) => !code.some(({ start, end }) => start <= table.start && table.end <= end),
  )
  const parts: { start: number; end: number; rows?: string[][] }[] = [...tables, ...code].sort(
    (a, b) => a.start - b.start,
  )
  const metrics = measurePage(lines.filter((_, at) => !parts.some(({ start, end }) => start <= at && at < end)))
  const blocks: PdfBlock[][] = []
  let at = 0
  for (const { start, end, rows } of parts) {
    if (start < at) continue
    const own = lines.slice(start, end)
    const part = rows ? ({ kind: 'table', rows } as const) : ({ kind: 'code', text: textOfCode(own) } as const)
    blocks.push(groupIntoParagraphs(lines.slice(at, start), height, metrics), [{ ...blockOf(own, height), ...part }])
    at = end
  }
  return [...blocks.flat(), ...groupIntoParagraphs(lines.slice(at), height, metrics)]
}

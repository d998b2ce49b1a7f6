import { mostCommon, type PdfLine } from './lines.ts'

/** Matches the signs that tell code from typewritten prose. */
const CODE_SIGN = /[{}=]|[;(]$|\w\(|^[$#>] /
const MIN_CODE_SHARE = 0.2
const MAX_INDENT = 200
/** Lines that are further apart than this multiple of the font size are in separate blocks. */
const MAX_GAP = 4.5

/** The fonts of East Asian scripts have a fixed width too, and so has a font subset that holds only digits. */
const isMonospaced = ({ items, size, text }: PdfLine): boolean =>
  size > 0 &&
  items.every((item) => item.isMonospaced || !item.text.trim()) &&
  (text.match(/[ -~]/g)?.length ?? 0) > text.length / 2

/** Finds the runs of lines that are code, as the index of the first line and of the line after the last. */
export function findCode(lines: PdfLine[]): { start: number; end: number }[] {
  const monospaced = lines.filter(isMonospaced)
  const isTypewritten =
    monospaced.length > lines.length * 0.8 &&
    monospaced.filter(({ text }) => CODE_SIGN.test(text)).length < monospaced.length * MIN_CODE_SHARE
  const runs: { start: number; end: number }[] = []
  for (const [index, line] of isTypewritten ? [] : lines.entries()) {
    if (!isMonospaced(line)) continue
    const [run, above] = [runs.at(-1), lines[index - 1]]
    const gap = (line.y - (above?.y ?? 0)) / line.size
    if (run?.end === index && gap > 0 && gap < MAX_GAP) run.end++
    else runs.push({ start: index, end: index + 1 })
  }
  return runs.filter(({ start, end }) => {
    const [above, first] = [lines[start - 1], lines[start] as PdfLine]
    // A sentence may end with a name or an address in a code font that fills its last line.
    const endsSentence = end - start === 1 && above && first.y - above.y < first.size * 1.4 && !/[.:]$/.test(above.text)
    return !endsSentence && lines.slice(start, end).some(({ text }) => /[a-z]/i.test(text))
  })
}

/** Restores the indentation, the alignment and the blank lines of code from the positions of its text. */
export function textOfCode(lines: PdfLine[]): string {
  const margin = lines.reduce((least, { left }) => Math.min(least, left), Number.POSITIVE_INFINITY)
  const gaps = lines.map(({ y }, index) => y - (lines[index - 1]?.y ?? Number.NEGATIVE_INFINITY))
  const spacing = gaps.reduce((least, gap) => Math.min(least, gap), (lines[0]?.size ?? 0) * 1.4)
  // pdf.js may shorten a run of spaces within an item, so the usual width is more reliable than an item's own.
  const widths = lines.flatMap(({ items }) =>
    items.map(({ text, left, right }) => ({ text: text.trim(), width: ((right - left) / text.length).toFixed(2) })),
  )
  const characterWidth = Number(mostCommon(widths, 'width'))
  const written = lines.map(({ items }, index) => {
    let line = ''
    for (const { text, left } of items.filter((item) => item.text.trim())) {
      const column = Math.round((left - margin) / characterWidth)
      line = line.padEnd(Math.min(column, MAX_INDENT)) + text.replace(/\p{Cc}/gu, ' ')
    }
    return `${index > 0 && (gaps[index] ?? 0) > spacing * 1.6 ? '\n' : ''}${line.trimEnd()}`
  })
  return written.join('\n')
}

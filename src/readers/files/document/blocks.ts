import { collapseWhitespace } from '../../../text/clean.ts'
import { escapeInline } from '../../content/markdown/escape.ts'
import { fenceFor, type MarkdownAndText } from '../../content/markdown/inline.ts'

export function codeBlock(code: string, language = ''): MarkdownAndText {
  const fence = fenceFor(code, 3)
  return { markdown: `${fence}${language}\n${code}\n${fence}`, text: code }
}

/** Writes rows of plain text as a table whose header is the first row. */
export function tableBlock(rows: string[][]): MarkdownAndText {
  const cells = rows.map((row) => row.map((cell) => collapseWhitespace(cell)))
  const width = cells.reduce((widest, { length }) => Math.max(widest, length), 0)
  const lineOf = (row: string[]): string =>
    `| ${Array.from({ length: width }, (_, at) => escapeInline(row[at] ?? '').replaceAll('|', '\\|')).join(' | ')} |`
  return {
    markdown: cells.toSpliced(1, 0, Array(width).fill('---')).map(lineOf).join('\n'),
    text: cells.map((row) => row.join('\t').trimEnd()).join('\n'),
  }
}

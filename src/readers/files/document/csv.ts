// The build for browsers needs no Buffer, so it works in every runtime.
import { parse } from 'csv-parse/browser/esm/sync'
import type { MainContent } from '../../../model/preview.ts'
import { collapseWhitespace } from '../../../text/clean.ts'
import { csvOptions, declaredSeparator, SEPARATORS } from '../../../text/csv.ts'
import { markdownOfText } from '../../content/markdown/escape.ts'
import { BlockWriter } from '../../content/markdown/output.ts'
import { measureContent } from '../../content/measure.ts'
import { codeBlock, tableBlock } from './blocks.ts'

const SAMPLE_LENGTH = 16 * 1024
/** Short rows are padded, so one very wide row could otherwise multiply the size of the table. */
const MAX_SLOTS_PER_CHARACTER = 4

const isFilled = (cell: string): boolean => cell.trim() !== ''
const countFilled = (row: string[]): number => row.filter(isFilled).length

/** Returns the rows that are not blank, and whether the text ends inside a quoted cell. */
function parseRows(text: string, separator: string): { rows: string[][]; isUnclosed: boolean } {
  let isUnclosed = false
  const on_skip = (): undefined => {
    isUnclosed = true
  }
  const rows: string[][] = parse(text, { ...csvOptions(separator), skip_records_with_error: true, on_skip })
  return { rows: rows.filter((row) => row.some(isFilled)), isUnclosed }
}

/** The right separator gives the most rows the same number of cells, and leaves no other separator or quotes in them. */
function scoreSeparator(sample: string, separator: string): number {
  const rows = sample.includes(separator) ? parseRows(sample, separator).rows : []
  const scores = new Map<number, number>()
  for (const row of rows.filter(({ length }) => length > 1)) {
    // A comma is often part of a number or a sentence, so it loses a tie.
    const weight = row.some((cell) => /^"|"$/.test(cell)) ? 0.5 : separator === ',' ? 0.99 : 1
    scores.set(row.length, (scores.get(row.length) ?? 0) + weight + Math.min(row.length, 100) / 100_000)
  }
  const best = Math.max(0, ...scores.values())
  // A separator that most rows lack is part of the text of a single column, unless those rows are titles.
  const hasHeader = rows.findIndex(({ length }) => length > 1) < 1
  return hasHeader || best > rows.length * 0.4 ? best : 0
}

function detectSeparator(text: string): string {
  const scores = SEPARATORS.map((separator) => scoreSeparator(text.slice(0, SAMPLE_LENGTH), separator))
  return SEPARATORS[scores.indexOf(Math.max(...scores))] as string
}

/** Whether a row above the header is a title or a note. A spreadsheet pads such a row with empty cells. */
function isPreamble(row: string[], width: number): boolean {
  const filled = countFilled(row)
  // A header may lack its first name, as above the index of a data frame.
  if (filled === 1) return width > 1 && (width > 2 || isFilled(row[0] ?? ''))
  const [label = '', value = ''] = row
  const isLabelled =
    filled === 2 && isFilled(label) && isFilled(value) && width > (label.trimEnd().endsWith(':') ? 2 : 4)
  return row.length < width - 1 || isLabelled
}

/** Removes the columns that are empty in every row, such as the one after a trailing separator. */
function withoutEmptyColumns(rows: string[][]): string[][] {
  const used = new Set(rows.flatMap((row) => row.flatMap((cell, column) => (isFilled(cell) ? column : []))))
  return rows.map((row) => row.filter((_, column) => used.has(column)))
}

const usualWidth = (rows: string[][]): number =>
  rows.map(({ length }) => length).sort((a, b) => a - b)[Math.floor(rows.length * 0.75)] ?? 0

/**
 * Converts CSV to a table, below any title rows. Values stay as they are written. Text that is no table, as after a
 * quotation mark that is never closed, is kept whole in a code block.
 */
export function contentOfCsv(written: string, isWhole: boolean): MainContent | undefined {
  // Text that was copied from a chat may still be in its code fence.
  const unfenced = /^```\w*\n(.*)\n```\s*$/s.exec(written)?.[1] ?? written
  const declared = declaredSeparator(unfenced)
  const text = declared ? unfenced.slice(unfenced.indexOf('\n') + 1) : unfenced
  const parsed = parseRows(text, declared ?? detectSeparator(text))
  const rows = withoutEmptyColumns(parsed.rows)
  const widest = rows.reduce((most, { length }) => Math.max(most, length), 0)
  if ((parsed.isUnclosed && isWhole) || widest * rows.length > text.length * MAX_SLOTS_PER_CHARACTER)
    return measureContent(codeBlock(text.trim(), 'csv'))
  if (rows.length === 0) return undefined

  const width = usualWidth(rows)
  const header = Math.max(
    0,
    rows.findIndex((row) => !isPreamble(row, width)),
  )
  const output = new BlockWriter()
  for (const row of rows.slice(0, header)) {
    const title = collapseWhitespace(row.join(' '))
    output.add({ markdown: markdownOfText(title), text: title })
  }
  output.add(tableBlock(withoutEmptyColumns(rows.slice(header))))
  return measureContent(output.result)
}

import { parse } from 'csv-parse/sync'
import { csvOptions, declaredSeparator, SEPARATORS } from '../../../text/csv.ts'
import { findLinks } from '../../../text/links/find.ts'
import { detectLinkColumn, hasLinkHeader, LINK_HEADER, type LinkColumn, linkWeight, resolveColumn } from './columns.ts'

export interface TableLayout extends LinkColumn {
  separator: string
}

export interface TableHints {
  /** The file has a table extension, such as `.csv`. */
  hasTableExtension: boolean
  /** A header, or a column number starting at 1. */
  column?: string
}

const mentionsLink = (cell: string): boolean => cell.includes('://') && findLinks(cell).length > 0

function mostCommon(numbers: number[]): number {
  const counts = new Map<number, number>()
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1)
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? 0
}

/** Detects the separator and link column from the start of the input. Returns `undefined` if it is not a table. */
export function detectTableLayout(head: string, hints: TableHints): TableLayout | undefined {
  // A Markdown table is read as prose, together with the text around it.
  if (!hints.hasTableExtension && !hints.column && /^\|/m.test(head)) return undefined
  const declared = declaredSeparator(head)
  const candidates = (declared ? [declared] : SEPARATORS).flatMap(
    (separator) => trySeparator(separator, head, hints) ?? [],
  )
  return candidates.sort((a, b) => b.score - a.score)[0]?.layout
}

function trySeparator(
  separator: string,
  head: string,
  hints: TableHints,
): { layout: TableLayout; score: number } | undefined {
  if (!head.includes(separator)) return undefined
  // The head may end inside a quoted cell.
  const rows: string[][] = parse(head, { ...csvOptions(separator), skip_records_with_error: true })
  const linked = rows.filter((row) => row.some(linkWeight))
  // If none of the first rows has a link, only the header can give the width.
  const width = mostCommon((linked.length > 0 ? linked : rows.filter(hasLinkHeader)).map((row) => row.length))
  if (width < 2) return undefined

  const columns = detectLinkColumn(rows, width)
  const { header, column: likeliest } = columns
  const mentioning = rows.filter((row) => row.some((cell) => linkWeight(cell) || mentionsLink(cell)))
  const misfits = mentioning.filter((row) => row.length !== width || !row.some(linkWeight))
  const fitting = 1 - misfits.length / (mentioning.length || 1)
  const isTable = header
    ? hints.hasTableExtension || hints.column || fitting >= (LINK_HEADER.test(header[likeliest] ?? '') ? 0.5 : 0.9)
    : hints.column || isHeaderlessTable(rows, separator, likeliest, fitting, hints)
  if (!isTable) return undefined
  const column = hints.column ? resolveColumn(hints.column, header, width) : likeliest
  return { layout: { ...columns, separator, column }, score: columns.weight * fitting + (header ? 1 : 0) }
}

/**
 * Without a header, more evidence is needed, so that the commas in `https://maps.example/@52.5,13.4` do not make a
 * table.
 */
function isHeaderlessTable(
  rows: string[][],
  separator: string,
  column: number,
  fitting: number,
  hints: TableHints,
): boolean {
  const hasOthers = rows.some((row) => row.some((cell, at) => at !== column && mentionsLink(cell)))
  const hasWords = rows.some((row) => row.length > 1 && row.some((cell) => /\s/.test(cell.trim())))
  const isClearlySeparated = column > 0 || separator === '\t' || hasWords
  // If the first row has only one cell, it is the header of a single-column table.
  if (hints.hasTableExtension) return fitting > 0.5 && (isClearlySeparated || rows[0]?.length !== 1)
  return fitting === 1 && !hasOthers && isClearlySeparated
}

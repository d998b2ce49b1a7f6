import { pipeline, Readable } from 'node:stream'
import { CsvError, parse } from 'csv-parse'
import { csvOptions } from '../../../text/csv.ts'
import { findLinks } from '../../../text/links/find.ts'
import { detailsIn, type ListEntry } from './bookmark.ts'
import { type LinkColumn, linkInCell } from './columns.ts'
import { type ListContext, listError } from './context.ts'
import { linksInLine } from './prose.ts'
import type { TableLayout } from './table-layout.ts'

/** Yields the links in a table's link column. A malformed link is yielded too, so that it gets its own error. */
export async function* linksInTable(
  text: AsyncIterable<string>,
  layout: TableLayout,
  list: ListContext,
): AsyncGenerator<ListEntry> {
  const parser = parse({ ...csvOptions(layout.separator), from: layout.rowsAbove + 1 })
  const rows: AsyncIterable<string[]> = pipeline(Readable.from(text, { highWaterMark: 1 }), parser, () => {})
  try {
    for await (const row of rows) yield* linksInRow(row, layout, list)
  } catch (cause) {
    if (!(cause instanceof CsvError)) throw cause
    throw listError(
      list,
      `has a quotation mark that is never closed, in row ${Number(cause.records) + 1}. Fix that row`,
      cause,
    )
  }
}

export function linksInRow(row: string[], columns: LinkColumn, { onSkip }: ListContext): ListEntry[] {
  const links = linksInColumn(row, columns)
  if (links.length === 0 && row.some((cell) => cell.trim())) onSkip('without a link')
  // The cells of a row of the wrong width may be shifted, unless only the last ones are missing.
  const header = row.length <= (columns.header?.length ?? 0) && row[columns.column] ? columns.header : undefined
  const details = detailsIn(header?.map((name, at) => [name, at === columns.column ? '' : row[at]]) ?? [])
  return links.map((link) => ({ link, ...details }))
}

function linksInColumn(row: string[], { column, width, header }: LinkColumn): string[] {
  const cell = row[column]?.trim() ?? ''
  const single = linkInCell(cell)
  if (single) return [single]
  const found = findLinks(cell)
  if (found.length > 0) return found
  // A row of the wrong width is a footer or has shifted cells, so search all of it.
  if (row.length !== width) return row.flatMap((each) => (each.includes('://') ? linksInLine(each) : []))
  // Skip plain words such as "none", which would be looked up as host names.
  return cell.includes('.') && /\p{L}/u.test(cell) && cell !== header?.[column] ? [cell] : []
}

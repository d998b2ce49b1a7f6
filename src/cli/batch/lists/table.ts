import { pipeline, Readable } from 'node:stream'
import { CsvError, parse } from 'csv-parse'
import { DescryError } from '../../../model/errors.ts'
import { findLinks } from '../../../text/links/find.ts'
import { csvOptions, type Layout, linkInCell } from './layout.ts'
import { linksInLine } from './prose.ts'

/** The links in a table's column. A cell that holds something else is passed on, to get an error of its own. */
export async function* linksInTable(
  text: AsyncIterable<string>,
  layout: Layout,
  name: string,
  onSkip: (what: string) => void,
): AsyncGenerator<string> {
  const parser = parse({ ...csvOptions(layout.separator), from: layout.rowsAbove + 1 })
  const rows: AsyncIterable<string[]> = pipeline(Readable.from(text, { highWaterMark: 1 }), parser, () => {})
  try {
    for await (const row of rows) {
      const links = linksInRow(row, layout)
      if (links.length === 0 && row.some((cell) => cell.trim())) onSkip('without a link')
      yield* links
    }
  } catch (cause) {
    if (!(cause instanceof CsvError)) throw cause
    const message = `${name} has a quotation mark that is never closed, in row ${Number(cause.records) + 1}. Mend it.`
    throw new DescryError('invalid_option', message, { cause })
  }
}

function linksInRow(row: string[], { column, width, header }: Layout): string[] {
  const cell = row[column]?.trim() ?? ''
  const lone = linkInCell(cell)
  if (lone) return [lone]
  const found = findLinks(cell)
  if (found.length > 0) return found
  // A footer, or a row whose cells have slipped.
  if (row.length !== width) return row.flatMap((each) => (each.includes('://') ? linksInLine(each) : []))
  // A word such as "none" would be looked up as a host.
  return cell.includes('.') && /\p{L}/u.test(cell) && cell !== header?.[column] ? [cell] : []
}

import type { ListEntry } from '../bookmark.ts'
import { type ListContext, listError } from '../context.ts'
import { CONTENT, rowsInOds } from './ods.ts'
import type { SheetRow } from './sheet.ts'
import { SheetLinks } from './sheet-links.ts'
import { rowsInXlsx, WORKBOOK } from './xlsx.ts'
import { SpreadsheetZip } from './zip.ts'

async function readRows(zip: SpreadsheetZip): Promise<AsyncIterable<SheetRow>> {
  if (zip.has(WORKBOOK)) return rowsInXlsx(zip)
  let isEncrypted = false
  await zip.read('META-INF/manifest.xml', { open: (name) => (isEncrypted ||= name === 'manifest:encryption-data') })
  if (isEncrypted) throw listError(zip.list, 'has a password. Save it without one')
  if (zip.has(CONTENT)) return rowsInOds(zip)
  throw listError(zip.list, 'is a zip archive or a document, not .xlsx or .ods. Unpack it, or save it as one of them')
}

/** Yields the links of an `.xlsx` or `.ods` file, from one column of each visible sheet. */
export async function* linksInSpreadsheet(
  bytes: AsyncIterable<Uint8Array>,
  list: ListContext,
): AsyncGenerator<ListEntry> {
  let links: SheetLinks | undefined
  let sheet: SheetRow['sheet'] | undefined
  let [hasColumn, columnError]: [boolean, unknown] = [false, undefined]
  function* endSheet(): Generator<ListEntry> {
    if (!links) return
    yield* links.flush()
    hasColumn ||= links.hasColumn
    columnError ??= links.columnError
  }
  for await (const row of await readRows(await SpreadsheetZip.open(bytes, list))) {
    if (row.cells.length === 0) continue
    if (row.sheet !== sheet) {
      yield* endSheet()
      sheet = row.sheet
      links = sheet.isHidden ? undefined : new SheetLinks(sheet.name, list)
      if (sheet.isHidden) list.onNotice(`The sheet ${JSON.stringify(sheet.name)} is hidden, so it is skipped.`)
    }
    if (links) yield* links.addRow(row)
  }
  yield* endSheet()
  if (columnError && !hasColumn) throw columnError
}

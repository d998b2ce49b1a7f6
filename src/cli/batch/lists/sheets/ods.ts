import { listError } from '../context.ts'
import type { XmlAttributes } from '../xml-events.ts'
import { appendCellText, MAX_COLUMNS, type SheetCell, type SheetRow } from './sheet.ts'
import type { SpreadsheetZip } from './zip.ts'

export const CONTENT = 'content.xml'

const CELLS = ['table:table-cell', 'table:covered-table-cell']
const SPACES = ['text:p', 'text:s', 'text:tab', 'text:line-break']

const countOf = (written?: string): number => Math.max(1, Math.trunc(Number(written)) || 1)
/**
 * Comments and drawings are nested inside their cell, so only a paragraph directly under the cell is the cell's text.
 */
const isCellText = (path: readonly string[]): boolean => CELLS.includes(path[path.indexOf('text:p') - 1] ?? '')

/** Yields the rows of an OpenDocument spreadsheet, sheet by sheet. A repeated row is yielded only once. */
export function rowsInOds(zip: SpreadsheetZip): AsyncGenerator<SheetRow> {
  const found: SheetRow[] = []
  const hiddenStyles = new Set<string | undefined>()
  let style: string | undefined
  let row: SheetRow = { sheet: { name: '', isHidden: false }, number: 0, cells: [] }
  let cell: SheetCell = { text: '' }
  let [nextRow, column, repeats] = [1, 0, 1]

  function open(name: string, attributes: XmlAttributes, path: readonly string[]): void {
    if (path.at(-1) === 'office:body' && name !== 'office:spreadsheet')
      throw listError(zip.list, 'is a document, not a spreadsheet. Save it as text')
    if (name === 'style:style') style = attributes['style:name']
    if (name === 'style:table-properties' && attributes['table:display'] === 'false') hiddenStyles.add(style)
    if (name === 'table:table') {
      const sheet = { name: attributes['table:name'] ?? '', isHidden: hiddenStyles.has(attributes['table:style-name']) }
      ;[row, nextRow] = [{ sheet, number: 0, cells: [] }, 1]
    } else if (name === 'table:table-row') {
      ;[row, column] = [{ sheet: row.sheet, number: nextRow, cells: [] }, 0]
      nextRow += countOf(attributes['table:number-rows-repeated'])
    } else if (CELLS.includes(name)) {
      const formula = attributes['table:formula']
      cell = { text: '', formula: formula ? { text: formula } : undefined }
      repeats = countOf(attributes['table:number-columns-repeated'])
    } else if (SPACES.includes(name) && cell.text) cell.text = appendCellText(cell.text, ' ')
    else if (name === 'text:a' && isCellText(path) && (cell.links?.length ?? 0) < MAX_COLUMNS)
      cell.links = [...(cell.links ?? []), attributes['xlink:href'] ?? '']
  }

  function text(part: string, path: readonly string[]): void {
    if (isCellText(path)) cell.text = appendCellText(cell.text, part)
  }

  function close(name: string): void {
    if (name === 'table:table-row') found.push(row)
    if (!CELLS.includes(name)) return
    const end = Math.min(column + repeats, MAX_COLUMNS)
    if (cell.text || cell.links || cell.formula) for (let at = column; at < end; at++) row.cells[at] = cell
    column = end
  }

  return zip.stream(CONTENT, { open, text, close }, found)
}

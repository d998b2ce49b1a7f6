/** Columns beyond this are not read. */
export const MAX_COLUMNS = 1024
/** The most characters that Excel allows in a cell. */
export const MAX_TEXT = 32_767

export interface SheetCell {
  /** The text that the cell displays. */
  text: string
  /** The hyperlinks attached to the cell. */
  links?: string[]
  formula?: CellFormula
}

/**
 * A formula that was filled down or across is stored only once. `down` and `across` are this cell's offset, in rows and
 * columns, from the cell that stores it.
 */
export interface CellFormula {
  text: string
  down?: number
  across?: number
}

export interface SheetRow {
  sheet: { name: string; isHidden: boolean }
  /** The row number, starting at 1. */
  number: number
  cells: (SheetCell | undefined)[]
}

/** Converts the column letters of an address such as `AB` or `$AB$7` to a zero-based index. */
export const parseColumnIndex = (address: string): number =>
  [...(/[A-Z]{1,3}/.exec(address)?.[0] ?? '')].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1

export const parseRowNumber = (address: string): number => Number(/\d+/.exec(address)?.[0])

export const appendCellText = (text: string, more: string): string => (text.length < MAX_TEXT ? text + more : text)

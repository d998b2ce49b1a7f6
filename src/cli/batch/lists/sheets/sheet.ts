/** Columns beyond this are not read. */
export const MAX_COLUMNS = 1024
/** As Excel allows in a cell. */
export const MAX_TEXT = 32_767

export interface SheetCell {
  /** As it is shown. */
  text: string
  /** Those behind the text. */
  links?: string[]
  formula?: CellFormula
}

/** One that was filled down or across is written once, and holds for a cell so many rows and columns further. */
export interface CellFormula {
  text: string
  down?: number
  across?: number
}

export interface SheetRow {
  /** Of the sheet that it is in. */
  sheet: { name: string; isHidden: boolean }
  /** From 1. */
  number: number
  cells: (SheetCell | undefined)[]
}

/** From 0, for the letters of `AB` or `$AB$7`. */
export const parseColumnIndex = (address: string): number =>
  [...(/[A-Z]{1,3}/.exec(address)?.[0] ?? '')].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1

export const parseRowNumber = (address: string): number => Number(/\d+/.exec(address)?.[0])

export const appendCellText = (text: string, more: string): string => (text.length < MAX_TEXT ? text + more : text)

import {
  columnChoiceNotice,
  detectLinkColumn,
  hasLinkHeader,
  type LinkColumn,
  linkWeight,
  resolveColumn,
} from '../columns.ts'
import { hasHttpScheme, type ListContext } from '../context.ts'
import { linksInRow } from '../table.ts'
import { evaluateHyperlink, isHyperlinkFormula } from './formula.ts'
import { parseColumnIndex, type SheetCell, type SheetRow } from './sheet.ts'

/** The column is chosen by so many rows. */
const HEAD_ROWS = 500
/** Titles, and the cells that a formula takes a site's address from, stand within so many rows. */
const TOP_ROWS = 20

/** Finds one sheet's column of links, as for CSV, with each link behind a cell in place of the cell's text. */
export class SheetLinks {
  hasColumn = false
  /** Why the column that the user named is not in this sheet. */
  columnError: unknown
  readonly #name: string
  readonly #list: ListContext
  readonly #top = new Map<number, SheetRow['cells']>()
  #head: string[][] | undefined = []
  #hasLinks = false
  #columns: LinkColumn | undefined

  constructor(name: string, list: ListContext) {
    this.#name = name
    this.#list = list
  }

  *addRow(row: SheetRow): Generator<string> {
    if (this.#top.size < TOP_ROWS) this.#top.set(row.number, row.cells)
    const cells = Array.from(row.cells, (cell) => (cell ? this.#valueOf(cell, row) : ''))
    if (!this.#head) return yield* this.#linksIn(cells)
    this.#hasLinks ||= cells.some(linkWeight)
    // A long run of rows may lack links.
    if (this.#hasLinks || this.#head.length < HEAD_ROWS / 2 || this.#list.column) this.#head.push(cells)
    if (this.#head.length === HEAD_ROWS) yield* this.flush()
  }

  *flush(): Generator<string> {
    const head = this.#head ?? []
    this.#head = undefined
    if (head.length === 0) return
    const width = Math.max(2, ...head.map((cells) => cells.length))
    const padded = head.map((cells) => Array.from({ length: width }, (_, at) => cells[at] ?? ''))
    // A title above the header may have a link of its own.
    const firstWide = padded.findIndex((cells) => cells.filter(Boolean).length > 1)
    const rows = firstWide > 0 && hasLinkHeader(padded[firstWide] ?? []) ? padded.slice(firstWide) : padded
    this.#columns = this.#choose(rows, width)
    this.hasColumn = this.#columns !== undefined
    for (const cells of rows.slice(this.#columns?.rowsAbove)) yield* this.#linksIn(cells)
  }

  #choose(rows: string[][], width: number): LinkColumn | undefined {
    const columns = detectLinkColumn(rows, width)
    const { column, onNotice } = this.#list
    if (column) {
      const isHeader = columns.header?.some((cell) => cell.toLowerCase() === column.toLowerCase())
      const named =
        /^[A-Z]{1,2}$/i.test(column) && !isHeader ? String(parseColumnIndex(column.toUpperCase()) + 1) : column
      try {
        return { ...columns, column: resolveColumn(named, columns.header, width) }
      } catch (error) {
        this.columnError = error
        return undefined
      }
    }
    // In a sheet of notes, a name or two may have the shape of a domain.
    const weights = rows.slice(columns.rowsAbove).map((cells) => linkWeight(cells[columns.column]))
    const isMostlyLinks = weights.filter(Boolean).length > weights.length / 2
    if (!weights.includes(1) && !isMostlyLinks && !hasLinkHeader(columns.header ?? [])) return undefined
    if (columns.otherLinkColumns > 0) onNotice(`Sheet ${JSON.stringify(this.#name)}: ${columnChoiceNotice(columns)}`)
    return columns
  }

  #linksIn(cells: string[]): string[] {
    return this.#columns ? linksInRow(cells, { ...this.#columns, width: cells.length }, this.#list) : []
  }

  #valueOf({ text, links = [], formula }: SheetCell, { number, cells }: SheetRow): string {
    const textAt = (row: number, column: number): string | undefined => {
      const inRow = row === number ? cells : this.#top.get(row)
      return inRow && (inRow[column]?.text ?? '')
    }
    // A call inside an IF may not have been made.
    const isCalled = formula && isHyperlinkFormula(formula) && (text || /^(?:\w+:)?=?HYPERLINK/i.test(formula.text))
    const called = isCalled ? evaluateHyperlink(formula, textAt) : undefined
    if (isCalled && called === undefined && links.length === 0 && !linkWeight(text))
      this.#list.onSkip('with a formula that is too involved')
    const hyperlinks = (called ? [called] : links).filter((link) => hasHttpScheme(link) || /^www\./i.test(link))
    return hyperlinks.map((link) => link.trim().replace(/[\s"<>]/g, encodeURIComponent)).join(' ') || text.trim()
  }
}

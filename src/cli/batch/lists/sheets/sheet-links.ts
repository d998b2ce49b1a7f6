import type { ListEntry } from '../bookmark.ts'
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

/** The number of rows that are buffered to choose the link column. */
const HEAD_ROWS = 500
/**
 * The number of top rows that formulas can refer to. Titles, and cells that hold a base URL, are usually among them.
 */
const TOP_ROWS = 20

/** Finds the link column of one sheet in the same way as for CSV. A cell's hyperlink takes the place of its text. */
export class SheetLinks {
  hasColumn = false
  /** The error to report if this sheet lacks the column given with `--column`. */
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

  *addRow(row: SheetRow): Generator<ListEntry> {
    if (this.#top.size < TOP_ROWS) this.#top.set(row.number, row.cells)
    const cells = Array.from(row.cells, (cell) => (cell ? this.#valueOf(cell, row) : ''))
    if (!this.#head) return yield* this.#linksIn(cells)
    this.#hasLinks ||= cells.some(linkWeight)
    // A sheet may start with many rows that have no link. Stop buffering those halfway, to leave room for rows that do.
    if (this.#hasLinks || this.#head.length < HEAD_ROWS / 2 || this.#list.column) this.#head.push(cells)
    if (this.#head.length === HEAD_ROWS) yield* this.flush()
  }

  *flush(): Generator<ListEntry> {
    const head = this.#head ?? []
    this.#head = undefined
    if (head.length === 0) return
    const width = Math.max(2, ...head.map((cells) => cells.length))
    const padded = head.map((cells) => Array.from({ length: width }, (_, at) => cells[at] ?? ''))
    // Skip title rows above the header, because a title may have a link of its own.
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
    // A sheet of notes may have a few names that look like domains, so require stronger evidence than that.
    const weights = rows.slice(columns.rowsAbove).map((cells) => linkWeight(cells[columns.column]))
    const isMostlyLinks = weights.filter(Boolean).length > weights.length / 2
    if (!weights.includes(1) && !isMostlyLinks && !hasLinkHeader(columns.header ?? [])) return undefined
    if (columns.otherLinkColumns > 0) onNotice(`Sheet ${JSON.stringify(this.#name)}: ${columnChoiceNotice(columns)}`)
    return columns
  }

  #linksIn(cells: string[]): ListEntry[] {
    return this.#columns ? linksInRow(cells, { ...this.#columns, width: cells.length }, this.#list) : []
  }

  #valueOf({ text, links = [], formula }: SheetCell, { number, cells }: SheetRow): string {
    const textAt = (row: number, column: number): string | undefined => {
      const inRow = row === number ? cells : this.#top.get(row)
      return inRow && (inRow[column]?.text ?? '')
    }
    // If a HYPERLINK call is nested, as in an IF, an empty cell means that the call was not evaluated.
    const isCalled = formula && isHyperlinkFormula(formula) && (text || /^(?:\w+:)?=?HYPERLINK/i.test(formula.text))
    const called = isCalled ? evaluateHyperlink(formula, textAt) : undefined
    if (isCalled && called === undefined && links.length === 0 && !linkWeight(text))
      this.#list.onSkip('with a formula that is too complex')
    const hyperlinks = (called ? [called] : links).filter((link) => hasHttpScheme(link) || /^www\./i.test(link))
    return hyperlinks.map((link) => link.trim().replace(/[\s"<>]/g, encodeURIComponent)).join(' ') || text.trim()
  }
}

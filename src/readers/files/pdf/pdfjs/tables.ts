import { joinLines, type PdfLine } from './lines.ts'
import { BULLET } from './lists.ts'

/** A piece of a line that wide gaps set apart. `line` is the index of that line. */
type Segment = Pick<PdfLine, 'text' | 'left' | 'right' | 'y' | 'size'> & { line: number }
type Cell = Segment[]
type Row = Cell[]
type Span = { left: number; right: number }

export interface PdfTable {
  /** The index of the table's first line, and of the line after its last. */
  start: number
  end: number
  rows: string[][]
}

/** These distances are multiples of the font size. */
const MIN_CELL_GAP = 0.75
const MAX_MARKER_GAP = 3
const MAX_LINE_SPACING = 1.75
const MAX_ROW_SPACING = 3.2
/** A taller cell is a column of the page. */
const MAX_CELL_LINES = 10
const MAX_COLUMNS = 40
const MIN_FILLED_SHARE = 0.45
const MAX_SPANNING_SHARE = 0.15
/** If the cells of every column are this long on average, they are lines of prose in columns. */
const PROSE_LENGTH = 35
const LIST_MARKER = /^(?:[^\p{L}\p{N}]|o|\(?\w{1,3}[.)]|\[\d+\]|\d+(?:\.\d+)+\.)$/u
/** Two numbers below each other are in two rows, because a number does not wrap. */
const NUMBER = /^[^\p{L}\d]*\d\P{L}*$/u
/** Matches the dots in a table of contents, and the parts of an equation. */
const NOT_A_CELL = /(?:\. ?){5}|^\(\d+\.\d+\)$|^= | =$/

function segmentsOf({ items, size }: PdfLine, line: number): Segment[] {
  const segments: Segment[] = []
  for (const { text, left, right, y } of items) {
    const last = segments.at(-1)
    const isMarker = segments.length === 1 && LIST_MARKER.test(last?.text.trim() ?? '')
    if (!text.trim()) {
      if (last) last.text += text
    } else if (last && left - last.right < size * (isMarker ? MAX_MARKER_GAP : MIN_CELL_GAP)) {
      last.text += text
      last.right = Math.max(last.right, right)
    } else segments.push({ text, left, right, y, size, line })
  }
  return segments.map((segment) => ({ ...segment, text: segment.text.replace(/[\s\p{Cc}]+/gu, ' ').trim() }))
}

const spanOf = (cell: Cell): Span => ({
  left: cell.reduce((least, { left }) => Math.min(least, left), Number.POSITIVE_INFINITY),
  right: cell.reduce((most, { right }) => Math.max(most, right), Number.NEGATIVE_INFINITY),
})
const overlaps = (a: Span, b: Span): boolean => a.left < b.right && b.left < a.right
/** A code font is often set a little smaller than the text around it. */
const isSimilarSize = (a: Segment | undefined, b: Segment | undefined): boolean =>
  a !== undefined && b !== undefined && Math.abs(a.size - b.size) <= Math.max(a.size, b.size) * 0.2
const topOf = (cell: Cell): number => cell[0]?.y ?? 0
const bottomOf = (cell: Cell): number => cell.at(-1)?.y ?? 0

/** Groups segments into runs of lines that stand right below each other. Programs draw a table one cell at a time. */
function groupIntoCells(segments: Segment[]): Cell[] {
  const cells: Cell[] = []
  for (const segment of segments) {
    const [before, cell] = [cells.at(-2)?.at(-1), cells.at(-1)]
    const above = cell?.at(-1)
    const gap = above ? (segment.y - above.y) / segment.size : 0
    // A line that reaches under the cell to the left belongs to the next row, or to the text below the table.
    const isUnderNeighbour = before && cell && before.right < (cell[0]?.left ?? 0) && segment.left < before.right
    const isNextLine =
      above && isSimilarSize(above, segment) && gap > 0.5 && gap < MAX_LINE_SPACING && overlaps(above, segment)
    if (isNextLine && !isUnderNeighbour && !(NUMBER.test(above.text) && NUMBER.test(segment.text))) cell?.push(segment)
    else cells.push([segment])
  }
  return cells
}

function groupIntoRows(cells: Cell[]): Row[] {
  const rows: Row[] = []
  for (const cell of cells) {
    const row = rows.at(-1) ?? []
    const last = row.at(-1) ?? []
    const tolerance = (cell[0]?.size ?? 0) * 0.5
    const isBeside = (other: Cell): boolean =>
      other.length > 0 &&
      spanOf(other).right < spanOf(cell).left &&
      topOf(cell) < bottomOf(other) + tolerance * 2 &&
      topOf(other) < bottomOf(cell) + tolerance * 2
    const isCentred = Math.abs(topOf(last) + bottomOf(last) - topOf(cell) - bottomOf(cell)) < tolerance
    const level = last.findIndex(({ y }) => y > topOf(cell) - tolerance)
    const isAlone = row.every((other) => other === last || bottomOf(other) < topOf(cell) - tolerance)
    // Lines that are higher than the next cell belong to the row above, or to the text above the table.
    if (isAlone && level > 0 && !(isCentred && isBeside(last)) && isBeside(last.slice(level)))
      rows.push([last.splice(level), cell])
    else if (row.length < MAX_COLUMNS && spanOf(last).right < spanOf(cell).left && row.some(isBeside)) row.push(cell)
    else rows.push([cell])
  }
  return rows
}

/** Finds the columns from the fullest rows first, so that a cell that spans several does not merge them. */
function findColumns(rows: Row[]): Span[] {
  const columns: Span[] = []
  for (const span of rows.toSorted((a, b) => b.length - a.length).flatMap((row) => row.map(spanOf))) {
    const [column, another] = columns.filter((each) => overlaps(each, span))
    if (!column && columns.length <= MAX_COLUMNS) columns.push(span)
    else if (column && !another)
      Object.assign(column, { left: Math.min(column.left, span.left), right: Math.max(column.right, span.right) })
  }
  return columns.sort((a, b) => a.left - b.left)
}

/** A header need not overlap values that are aligned in another way. Their two columns are really one. */
function joinHeadersToValues(grid: string[][]): void {
  const [header = [], ...body] = grid
  const isSplit = (name: number, values: number): boolean =>
    header[values] === '' && body.every((row) => row[name] === '')
  for (const side of [1, -1])
    for (let at = header.length - 1; at >= 0; at--) {
      const left = Math.min(at, at + side)
      if (isSplit(at, at + side)) for (const row of grid) row.splice(left, 2, `${row[left]}${row[left + 1]}`)
    }
}

/** Whether rows are the items of a list, or a numbered heading with its first subheading. */
const isOutline = (grid: string[][]): boolean =>
  grid.every(([first = '']) => BULLET.test(first)) ||
  grid.every(
    ([first = '', , third], at) => third === undefined && (at === 0 || first.startsWith(`${grid[at - 1]?.[0]}.`)),
  )

function toTable(rows: Row[]): PdfTable | undefined {
  const cells = rows.flat()
  const columns = findColumns(rows)
  const grid = rows.map(() => columns.map(() => ''))
  let misfits = 0
  for (const [top, row] of rows.entries())
    for (const cell of row) {
      const covered = columns.flatMap((column, at) => (overlaps(column, spanOf(cell)) ? at : []))
      const [line, at] = [grid[top] as string[], covered[0] ?? 0]
      if (covered.length !== 1 || line[at]) misfits++
      line[at] = `${line[at] ?? ''} ${joinLines(cell)}`.trim()
    }
  joinHeadersToValues(grid)
  const width = grid[0]?.length ?? 0
  const isProse = columns.every(
    (_, at) => grid.reduce((sum, row) => sum + (row[at]?.length ?? 0), 0) > grid.length * PROSE_LENGTH,
  )
  const isTable =
    width > 1 &&
    width <= MAX_COLUMNS &&
    cells.length >= grid.length * width * MIN_FILLED_SHARE &&
    misfits <= cells.length * MAX_SPANNING_SHARE &&
    !isOutline(grid) &&
    !(isProse && cells.every(({ length }) => length === 1))
  const [start = 0, last = 0] = [cells[0]?.[0]?.line, cells.at(-1)?.at(-1)?.line]
  return isTable ? { start, end: last + 1, rows: grid } : undefined
}

const isTableRow = (row: Row): boolean =>
  row.length > 1 &&
  row.every(
    (cell) => cell.length <= MAX_CELL_LINES && cell.every(({ text, size }) => size > 0 && !NOT_A_CELL.test(text)),
  )

function isRightBelow(above: Row, row: Row): boolean {
  const gap = (Math.min(...row.map(topOf)) - Math.max(...above.map(bottomOf))) / (row[0]?.[0]?.size ?? 0)
  return gap > 0 && gap < MAX_ROW_SPACING
}

/** Finds the tables among a page's lines by the alignment of their text. It does not use the rules between cells. */
export function findTables(lines: PdfLine[]): PdfTable[] {
  const rows = groupIntoRows(groupIntoCells(lines.flatMap(segmentsOf)))
  const runs: Row[][] = [[]]
  for (const [index, row] of rows.entries()) {
    const run = runs.at(-1) as Row[]
    const [above, below] = [run.at(-1), rows[index + 1]]
    const follows = above !== undefined && isRightBelow(above, row)
    // A row with one cell belongs to the table if it stays in one column and the table goes on below it.
    const isSparseRow =
      follows &&
      row.length === 1 &&
      below !== undefined &&
      isTableRow(below) &&
      isRightBelow(row, below) &&
      isSimilarSize(row[0]?.[0], below[0]?.[0]) &&
      above.filter((cell) => overlaps(spanOf(cell), spanOf(row.flat()))).length <= 1
    if (follows && (isTableRow(row) || isSparseRow)) run.push(row)
    else runs.push(isTableRow(row) ? [row] : [])
  }
  const lineAt = (row: Row | undefined, end: 0 | -1): number | undefined => row?.at(end)?.at(end)?.line
  // A table replaces whole lines, so it must not share one with the text around it.
  const edges = new Set(
    rows.filter(
      (row, at) => lineAt(row, 0) === lineAt(rows[at - 1], -1) || lineAt(row, -1) === lineAt(rows[at + 1], 0),
    ),
  )
  return runs.flatMap(
    (run) => (run.length > 1 && !edges.has(run[0] as Row) && !edges.has(run.at(-1) as Row) && toTable(run)) || [],
  )
}

import { collapseWhitespace } from '../../../text/clean.ts'
import { Attribute, hashOf } from '../../html/scan/names.ts'
import { escapeInline } from '../markdown/escape.ts'
import type { MarkdownAndText } from '../markdown/inline.ts'
import type { ElementWriter } from '../markdown/writer.ts'
import { isElement, type TreeElement, type TreeNode } from '../tree/nodes.ts'

const [COLUMN_SPAN, ROW_SPAN] = [hashOf('colspan'), hashOf('rowspan')]
const MAX_SPAN = 50
/** Spans and short rows are padded with empty slots. A table that would be nearly all padding is written as text. */
const MAX_SLOTS_PER_CELL = 10
/** A Markdown cell holds one line, so a table without a header that contains these elements is treated as layout. */
const LAYOUT_TAGS = new Set(['table', 'blockquote', 'h1', 'h2'])
const MAX_CELL_LENGTH = 1500
const TAG_OF_ROLE = new Map(
  Object.entries({ row: 'tr', cell: 'td', gridcell: 'td', columnheader: 'th', rowheader: 'th' }),
)

const ICON_LABELS = [hashOf('aria-label'), Attribute.alt, Attribute.title]
const FOR_SCREEN_READERS = /sr-only|screen-?reader|visually-?hidden/i
const TICK = /(?:^|[\s/_-])(?:check(?:mark)?|tick|yes)(?:[\s._-]|$)/i
const CROSS = /(?:^|[\s/_-])(?:cross|times|xmark|close)(?:[\s._-]|$)/i
const MAX_ICON_LABEL = 40

type Grid = (TreeElement | null)[][]

interface TableParts {
  rows: TreeElement[][]
  /** The caption, and whatever else is outside the cells. A browser shows it above the table. */
  strays: TreeNode[]
}

/** Whether an element is a table, by its tag or by its ARIA role. */
export const isTable = (element: TreeElement): boolean =>
  element.name === 'table' || (element.name === 'div' && element.attribute(Attribute.role) === 'table')

const tagOf = (element: TreeElement): string =>
  element.name === 'div' || element.name === 'span'
    ? (TAG_OF_ROLE.get(element.attribute(Attribute.role) ?? '') ?? '')
    : element.name
const isCell = (element: TreeElement): boolean => tagOf(element) === 'td' || tagOf(element) === 'th'
const isHeaderCell = (cell: TreeElement | null | undefined): boolean => (cell ? tagOf(cell) === 'th' : false)

const spanOf = (cell: TreeElement, name: number): number =>
  Math.min(MAX_SPAN, Math.max(1, Number.parseInt(cell.attribute(name) ?? '', 10) || 1))

/** Finds the rows as a browser does, through any wrappers. Cells outside a row form a row of their own. */
function partsOf(table: TreeElement): TableParts {
  const parts: TableParts = { rows: [], strays: [] }
  const footer: TreeElement[][] = []
  let row: TreeElement[] | undefined
  const visit = (parent: TreeElement, rows: TreeElement[][]): void => {
    for (const node of parent.nodes) {
      if (node.isDropped && !(isElement(node) && isCell(node))) continue
      if (!isElement(node) || isTable(node)) parts.strays.push(node)
      else if (isCell(node)) {
        row ??= []
        if (row.length === 0) rows.push(row)
        row.push(node)
      } else if (tagOf(node) === 'tr' || node.find(isCell, 4)) {
        const endsRow = tagOf(node) === 'tr' || node.name.startsWith('t')
        if (endsRow) row = undefined
        visit(node, node.name === 'tfoot' ? footer : rows)
        if (endsRow) row = undefined
      } else parts.strays.push(node)
    }
  }
  visit(table, parts.rows)
  return { ...parts, rows: parts.rows.concat(footer) }
}

function holdsData(table: TreeElement, rows: TreeElement[][]): boolean {
  if (table.classContains('ltx_eqn')) return false
  if (!rows.some(({ length }) => length > 1))
    return rows.length > 2 && isHeaderCell(rows[0]?.[0]) && rows.every(([cell]) => cell?.shortText(200) !== undefined)
  // Code must keep its lines, which a cell cannot.
  if (
    table.find(
      (inner) =>
        inner.name === 'pre' &&
        (inner.text.trim().includes('\n') || inner.find(({ name }) => name === 'br') !== undefined),
    )
  )
    return false
  if (rows.length > 1 && rows.some((row) => row.length > 1 && row.some(isHeaderCell))) return true
  if (table.attribute(Attribute.role) === 'presentation' || table.find(({ name }) => LAYOUT_TAGS.has(name)))
    return false
  const isFilled = (cell: TreeElement): boolean => cell.text.trim() !== ''
  return (
    rows.some((row) => row.filter(isFilled).length > 1) &&
    rows.flat().every(({ text }) => text.length <= MAX_CELL_LENGTH)
  )
}

/** Whether a table holds data, and does not just lay out the page. */
export const isDataTable = (table: TreeElement): boolean => holdsData(table, partsOf(table).rows)

/** A spanning cell fills its first slot and leaves the others empty, so that the columns stay aligned. */
function buildGrid(rows: TreeElement[][]): Grid | undefined {
  const maxSlots = rows.flat().length * MAX_SLOTS_PER_CELL
  const grid: Grid = rows.map(() => [])
  let filled = 0
  for (const [top, row] of rows.entries()) {
    let left = 0
    for (const cell of row) {
      while (grid[top]?.[left] !== undefined) left++
      // Authors often write a very large span to mean "the rest of the row".
      const width = row.length === 1 && left === 0 && spanOf(cell, ROW_SPAN) === 1 ? 1 : spanOf(cell, COLUMN_SPAN)
      for (const [down, line] of grid.slice(top, top + spanOf(cell, ROW_SPAN)).entries()) {
        for (let across = 0; across < width; across++) line[left + across] = down + across === 0 ? cell : null
        filled += width
      }
      if (filled > maxSlots || (left + width) * rows.length > maxSlots) return undefined
    }
  }
  return grid
}

/** Whether each row is a label and its value. Such a table has no header row, though Markdown requires one. */
const isLabelledByRow = (grid: Grid): boolean =>
  grid.slice(0, 2).every(([label, value, third]) => isHeaderCell(label) && value && !isHeaderCell(value) && !third)

function renderGrid(grid: Grid, write: (cell: TreeElement) => MarkdownAndText): MarkdownAndText | undefined {
  const rows = grid
    .map((line) => Array.from(line, (cell) => (cell && !cell.isDropped ? write(cell) : undefined)))
    .filter((line) => line.some((cell) => cell?.markdown))
  if (rows.length === 0) return undefined
  const width = rows.reduce((widest, { length }) => Math.max(widest, length), 0)
  const lineOf = (textAt: (column: number) => string | undefined): string =>
    `| ${Array.from({ length: width }, (_, column) => textAt(column) ?? '').join(' | ')} |`
  const lines = rows.map((row) => lineOf((column) => row[column]?.markdown.replaceAll('|', '\\|')))
  const head = isLabelledByRow(grid) ? lineOf(() => '') : lines.shift()
  const texts = rows.map((row) =>
    row
      .map((cell) => cell?.text ?? '')
      .join('\t')
      .trimEnd(),
  )
  return { markdown: [head, lineOf(() => '---'), ...lines].join('\n'), text: texts.filter(Boolean).join('\n') }
}

/** Returns what a cell says if it shows only an icon, as the ticks and crosses of a comparison do. */
function meaningOfIcon(cell: TreeElement): string {
  if (cell.find(({ name }) => name === 'button' || name === 'a' || name === 'input')) return ''
  const icons = cell.findAll(() => true)
  const labels = icons.map((icon) =>
    FOR_SCREEN_READERS.test(icon.classes) ? icon.text : icon.firstAttribute(ICON_LABELS),
  )
  const label = labels.find((each) => each && each.length <= MAX_ICON_LABEL)
  const names = icons.map((icon) => `${icon.classes} ${icon.attribute(Attribute.src)?.slice(-60) ?? ''}`).join(' ')
  return label ? collapseWhitespace(label) : CROSS.test(names) ? '✗' : TICK.test(names) ? '✓' : ''
}

export const writeTable: ElementWriter = (table, style, writer) => {
  const { rows, strays } = partsOf(table)
  const grid = holdsData(table, rows) && buildGrid(rows)
  if (!grid) return writer.block(table, style)
  writer.block({ nodes: strays }, style)
  const writeCell = (cell: TreeElement): MarkdownAndText => {
    const written = writer.oneLine(cell, style)
    if (written.markdown) return written
    const text = meaningOfIcon(cell)
    return { markdown: escapeInline(text), text }
  }
  writer.add(renderGrid(grid, writeCell))
}

import { Attribute, hashOf } from '../../html/scan/names.ts'
import type { TreeElement } from '../tree/nodes.ts'
import type { MarkdownAndText } from './inline.ts'

const [COLUMN_SPAN, ROW_SPAN] = [hashOf('colspan'), hashOf('rowspan')]
const MAX_SPAN = 50
/** Spans and short rows are padded with empty slots. A table that would be nearly all padding is written as text. */
const MAX_SLOTS_PER_CELL = 10
/** A Markdown cell holds one line, so a table that contains these elements is treated as layout. */
const LAYOUT_TAGS = new Set(['table', 'pre', 'blockquote', 'h1', 'h2'])
const MAX_CELL_LENGTH = 1500
const GROUPS = ['thead', 'tbody', 'tfoot']

export type Grid = (TreeElement | null)[][]

const spanOf = (cell: TreeElement, name: number): number =>
  Math.min(MAX_SPAN, Math.max(1, Number.parseInt(cell.attribute(name) ?? '', 10) || 1))

const cellsOf = (row: TreeElement): TreeElement[] => row.children.filter(({ name }) => name === 'td' || name === 'th')

function rowsOf(parent: TreeElement): TreeElement[] {
  const { children } = parent
  const inOrder = [
    ...children.filter(({ name }) => name !== 'tfoot'),
    ...children.filter(({ name }) => name === 'tfoot'),
  ]
  return inOrder.flatMap((child) => (GROUPS.includes(child.name) ? rowsOf(child) : child.name === 'tr' ? child : []))
}

/** Whether all of a table's text is in cells. A browser repairs other tables, but here they are written as text. */
const isWellFormed = (element: TreeElement): boolean =>
  element.nodes.every((node) => {
    if (!('name' in node)) return !node.text.trim()
    if (node.name === 'tr' || GROUPS.includes(node.name)) return isWellFormed(node)
    const isInPlace = element.name === 'tr' ? node.name === 'td' || node.name === 'th' : node.name === 'caption'
    return isInPlace || !node.text.trim()
  })

/**
 * Returns a data table's cells by row and column, or undefined for a layout table. A spanning cell fills its first slot
 * and leaves the others empty, so that the columns stay aligned.
 */
export function buildGrid(table: TreeElement): Grid | undefined {
  if (table.attribute(Attribute.role) === 'presentation' || table.find(({ name }) => LAYOUT_TAGS.has(name)))
    return undefined
  const rows = rowsOf(table).map(cellsOf)
  const cells = rows.flat()
  if (cells.length < 2 || cells.some(({ text }) => text.length > MAX_CELL_LENGTH) || !isWellFormed(table))
    return undefined
  const maxSlots = cells.length * MAX_SLOTS_PER_CELL
  const grid: Grid = rows.map(() => [])
  let filled = 0
  for (const [top, row] of rows.entries()) {
    let left = 0
    for (const cell of row) {
      while (grid[top]?.[left] !== undefined) left++
      const width = spanOf(cell, COLUMN_SPAN)
      for (const [down, line] of grid.slice(top, top + spanOf(cell, ROW_SPAN)).entries()) {
        for (let across = 0; across < width; across++) line[left + across] = down + across === 0 ? cell : null
        filled += width
      }
      if (filled > maxSlots || (left + width) * rows.length > maxSlots) return undefined
    }
  }
  return grid
}

/** `write` must return a cell's content on one line. */
export function renderTable(grid: Grid, write: (cell: TreeElement) => MarkdownAndText): MarkdownAndText | undefined {
  const rows = grid
    .map((line) => Array.from(line, (cell) => (cell ? write(cell) : undefined)))
    .filter((line) => line.some((cell) => cell?.markdown))
  const width = rows.reduce((widest, { length }) => Math.max(widest, length), 0)
  const lineOf = (textAt: (column: number) => string | undefined): string =>
    `| ${Array.from({ length: width }, (_, column) => textAt(column) ?? '').join(' | ')} |`
  const [head, ...body] = rows.map((row) => lineOf((column) => row[column]?.markdown.replaceAll('|', '\\|')))
  if (!head) return undefined
  const texts = rows.map((row) => row.map((cell) => cell?.text ?? '').join('\t'))
  return {
    markdown: [head, lineOf(() => '---'), ...body].join('\n'),
    text: texts
      .map((text) => text.trimEnd())
      .filter(Boolean)
      .join('\n'),
  }
}

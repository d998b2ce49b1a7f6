import { foldSpace } from '../../../text/clean.ts'

/** The part of Turndown's elements that is used here. */
export interface MarkupElement {
  nodeName: string
  textContent: string
  parentNode: MarkupElement
  previousSibling: unknown
  children: ArrayLike<MarkupElement>
  childNodes: ArrayLike<MarkupElement>
  getAttribute(name: string): string | null
  querySelector(selector: string): MarkupElement | null | undefined
}

const MAX_SPAN = 50
/** A cell holds one line, so a table with these in it is there for layout. */
const SIGNS_OF_LAYOUT = 'table, pre, blockquote, h1, h2, h3'

const childrenNamed = (element: MarkupElement, names: RegExp): MarkupElement[] =>
  Array.from(element.children).filter(({ nodeName }) => names.test(nodeName))

const spanOf = (cell: MarkupElement, name: string): number =>
  Math.min(MAX_SPAN, Math.max(1, Number.parseInt(cell.getAttribute(name) ?? '', 10) || 1))

/** A cell that spans several places fills the first and leaves the others empty, so that columns stay in line. */
function gridOf(table: MarkupElement, textOf: (cell: MarkupElement) => string): string[][] {
  const rows = [/^THEAD$/, /^TBODY$/, /^TFOOT$/]
    .flatMap((name) => childrenNamed(table, name))
    .flatMap((group) => childrenNamed(group, /^TR$/))
  const grid = rows.map((): string[] => [])
  rows.forEach((row, top) => {
    let left = 0
    for (const cell of childrenNamed(row, /^T[DH]$/)) {
      while (grid[top]?.[left] !== undefined) left++
      grid.slice(top, top + spanOf(cell, 'rowspan')).forEach((line, down) => {
        for (let across = 0; across < spanOf(cell, 'colspan'); across++)
          line[left + across] = down + across === 0 ? textOf(cell) : ''
      })
    }
  })
  return grid.filter((line) => line.some(Boolean))
}

/** Turndown converts cells before their table, so their contents are kept until it comes. */
export function tableRules(): [RegExp, (content: string, element: MarkupElement) => string][] {
  const contents = new Map<MarkupElement, string>()
  const textOf = (cell: MarkupElement): string => foldSpace(contents.get(cell) ?? '').replaceAll('|', '\\|')

  function cell(content: string, element: MarkupElement): string {
    contents.set(element, content)
    return `\n\n${content}\n\n`
  }

  function table(content: string, element: MarkupElement): string {
    const isLayout = element.getAttribute('role') === 'presentation' || element.querySelector(SIGNS_OF_LAYOUT)
    const [head, ...body] = isLayout ? [] : gridOf(element, textOf)
    const width = body.reduce((most, { length }) => Math.max(most, length), head?.length ?? 0)
    if (!head || (width === 1 && body.length === 0)) return `\n\n${content}\n\n`
    const lines = [head, Array(width).fill('---'), ...body].map(
      (line) => `| ${Array.from({ length: width }, (_, column) => line[column] ?? '').join(' | ')} |`,
    )
    const caption = childrenNamed(element, /^CAPTION$/).map((each) => `${contents.get(each)?.trim() ?? ''}\n\n`)
    return `\n\n${caption.join('')}${lines.join('\n')}\n\n`
  }

  return [
    [/^(?:T[DH]|CAPTION)$/, cell],
    [/^TABLE$/, table],
  ]
}

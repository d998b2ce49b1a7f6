import { posix } from 'node:path'
import { type Attributes, localName } from '../xml-events.ts'
import type { Archive } from './archive.ts'
import { type Cell, columnAt, lengthened, MAX_COLUMNS, type Row, rowAt } from './sheet.ts'

export const WORKBOOK = 'xl/workbook.xml'

type Relations = Map<string | undefined, { type: string; target: string }>

const relationIn = (attributes: Attributes): string | undefined =>
  Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1]

async function relationsOf(part: string, archive: Archive): Promise<Relations> {
  const relations: Relations = new Map()
  await archive.read(`${posix.dirname(part)}/_rels/${posix.basename(part)}.rels`, {
    open(_, { id, type = '', target }) {
      if (id && target) relations.set(id, { type: posix.basename(type), target })
    },
  })
  return relations
}

const partAt = (target: string): string => posix.resolve('/xl', target).slice(1)
/** Japanese text has its reading beside it, in `rPh`. */
const isShown = (path: readonly string[]): boolean => localName(path.at(-1)) === 't' && localName(path.at(-2)) !== 'rph'
const unescaped = (text: string): string =>
  text.replace(/_x([\dA-F]{4})_/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))

async function sharedTexts(relations: Relations, archive: Archive): Promise<string[]> {
  const texts: string[] = []
  const target = [...relations.values()].find(({ type }) => type === 'sharedStrings')?.target
  await archive.read(partAt(target ?? 'sharedStrings.xml'), {
    open: (name) => void (localName(name) === 'si' && texts.push('')),
    text: (part, path) => void (isShown(path) && texts.push(lengthened(texts.pop() ?? '', part))),
  })
  return texts
}

/** The links behind cells, by row and then by column. They stand after all the rows, so they take a pass of their own. */
async function linksBehind(part: string, archive: Archive): Promise<Map<number, [number, string][]>> {
  const links = new Map<number, [number, string][]>()
  const relations = await relationsOf(part, archive)
  if (![...relations.values()].some(({ type }) => type === 'hyperlink')) return links
  await archive.read(part, {
    open(name, attributes) {
      const target = localName(name) === 'hyperlink' && relations.get(relationIn(attributes))?.target
      if (!target) return
      // Of a range of cells, the first stands for all. Excel keeps the fragment apart.
      const { ref = '', location } = attributes
      const inRow = links.get(rowAt(ref)) ?? []
      inRow.push([columnAt(ref), location && !target.includes('#') ? `${target}#${location}` : target])
      links.set(rowAt(ref), inRow)
    },
  })
  return links
}

async function* rowsIn(part: string, sheet: Row['sheet'], texts: string[], archive: Archive): AsyncGenerator<Row> {
  const links = await linksBehind(part, archive)
  const shared = new Map<string, { cell: Cell; row: number; column: number }>()
  const found: Row[] = []
  let row: Row = { sheet, number: 0, cells: [] }
  let cell: Cell = { text: '' }
  let column = -1
  let isSharedText = false

  function beginFormula({ t, si = '' }: Attributes): void {
    const first = t === 'shared' ? shared.get(si) : undefined
    if (t === 'shared' && !first) shared.set(si, { cell, row: row.number, column })
    cell.formula = { text: first?.cell.formula?.text ?? '' }
    if (first) Object.assign(cell.formula, { down: row.number - first.row, across: column - first.column })
  }

  function endRow(): void {
    for (const [at, link] of links.get(row.number) ?? []) {
      if (at >= 0 && at < MAX_COLUMNS) row.cells[at] = { text: '', ...row.cells[at], links: [link] }
    }
    found.push(row)
  }

  yield* archive.stream(
    part,
    {
      open(name, attributes) {
        const tag = localName(name)
        if (tag === 'row') [row, column] = [{ sheet, number: Number(attributes.r) || row.number + 1, cells: [] }, -1]
        if (tag === 'f') beginFormula(attributes)
        if (tag !== 'c') return
        cell = { text: '' }
        column = attributes.r ? columnAt(attributes.r) : column + 1
        isSharedText = attributes.t === 's'
      },
      text(text, path) {
        const tag = localName(path.at(-1))
        if (tag === 'v' || isShown(path)) cell.text = lengthened(cell.text, text)
        if (tag === 'f' && cell.formula) cell.formula.text = lengthened(cell.formula.text, text)
      },
      close(name) {
        if (localName(name) === 'row') endRow()
        if (localName(name) !== 'c') return
        cell.text = unescaped(isSharedText && cell.text ? (texts[Number(cell.text)] ?? '') : cell.text)
        if ((cell.text || cell.formula) && column >= 0 && column < MAX_COLUMNS) row.cells[column] = cell
        cell = { text: '' }
      },
    },
    found,
  )
}

/** The rows of an Office Open XML workbook, sheet by sheet. */
export async function* rowsInXlsx(archive: Archive): AsyncGenerator<Row> {
  const relations = await relationsOf(WORKBOOK, archive)
  const sheets = new Map<string, Row['sheet']>()
  await archive.read(WORKBOOK, {
    open(tag, attributes) {
      const { name = '', state = 'visible' } = attributes
      const relation = localName(tag) === 'sheet' ? relations.get(relationIn(attributes)) : undefined
      if (relation?.type === 'worksheet') sheets.set(partAt(relation.target), { name, isHidden: state !== 'visible' })
    },
  })
  const texts = await sharedTexts(relations, archive)
  for (const [part, sheet] of sheets) yield* rowsIn(part, sheet, texts, archive)
}

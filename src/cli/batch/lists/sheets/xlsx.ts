import { posix } from 'node:path'
import { localName, type XmlAttributes } from '../xml-events.ts'
import {
  appendCellText,
  MAX_COLUMNS,
  parseColumnIndex,
  parseRowNumber,
  type SheetCell,
  type SheetRow,
} from './sheet.ts'
import type { SpreadsheetZip } from './zip.ts'

export const WORKBOOK = 'xl/workbook.xml'

type Relations = Map<string | undefined, { type: string; target: string }>

const relationIn = (attributes: XmlAttributes): string | undefined =>
  Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1]

async function relationsOf(part: string, archive: SpreadsheetZip): Promise<Relations> {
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

async function sharedTexts(relations: Relations, archive: SpreadsheetZip): Promise<string[]> {
  const texts: string[] = []
  const target = [...relations.values()].find(({ type }) => type === 'sharedStrings')?.target
  await archive.read(partAt(target ?? 'sharedStrings.xml'), {
    open: (name) => void (localName(name) === 'si' && texts.push('')),
    text: (part, path) => void (isShown(path) && texts.push(appendCellText(texts.pop() ?? '', part))),
  })
  return texts
}

/** The links behind cells, by row and then by column. They stand after all the rows, so they take a pass of their own. */
async function linksBehind(part: string, archive: SpreadsheetZip): Promise<Map<number, [number, string][]>> {
  const links = new Map<number, [number, string][]>()
  const relations = await relationsOf(part, archive)
  if (![...relations.values()].some(({ type }) => type === 'hyperlink')) return links
  await archive.read(part, {
    open(name, attributes) {
      const target = localName(name) === 'hyperlink' && relations.get(relationIn(attributes))?.target
      if (!target) return
      // Of a range of cells, the first stands for all. Excel keeps the fragment apart.
      const { ref = '', location } = attributes
      const inRow = links.get(parseRowNumber(ref)) ?? []
      inRow.push([parseColumnIndex(ref), location && !target.includes('#') ? `${target}#${location}` : target])
      links.set(parseRowNumber(ref), inRow)
    },
  })
  return links
}

async function* rowsIn(
  part: string,
  sheet: SheetRow['sheet'],
  texts: string[],
  archive: SpreadsheetZip,
): AsyncGenerator<SheetRow> {
  const links = await linksBehind(part, archive)
  const shared = new Map<string, { cell: SheetCell; row: number; column: number }>()
  const found: SheetRow[] = []
  let row: SheetRow = { sheet, number: 0, cells: [] }
  let cell: SheetCell = { text: '' }
  let column = -1
  let isSharedText = false

  function beginFormula({ t, si = '' }: XmlAttributes): void {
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
        column = attributes.r ? parseColumnIndex(attributes.r) : column + 1
        isSharedText = attributes.t === 's'
      },
      text(text, path) {
        const tag = localName(path.at(-1))
        if (tag === 'v' || isShown(path)) cell.text = appendCellText(cell.text, text)
        if (tag === 'f' && cell.formula) cell.formula.text = appendCellText(cell.formula.text, text)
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
export async function* rowsInXlsx(archive: SpreadsheetZip): AsyncGenerator<SheetRow> {
  const relations = await relationsOf(WORKBOOK, archive)
  const sheets = new Map<string, SheetRow['sheet']>()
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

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

type Relationships = Map<string | undefined, { type: string; target: string }>

const relationshipId = (attributes: XmlAttributes): string | undefined =>
  Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1]

async function readRelationships(part: string, zip: SpreadsheetZip): Promise<Relationships> {
  const relationships: Relationships = new Map()
  await zip.read(`${posix.dirname(part)}/_rels/${posix.basename(part)}.rels`, {
    open(_, { id, type = '', target }) {
      if (id && target) relationships.set(id, { type: posix.basename(type), target })
    },
  })
  return relationships
}

const partAt = (target: string): string => posix.resolve('/xl', target).slice(1)
/** Excludes `rPh` elements, which hold the phonetic reading of Japanese text. */
const isVisibleText = (path: readonly string[]): boolean =>
  localName(path.at(-1)) === 't' && localName(path.at(-2)) !== 'rph'
const unescapeText = (text: string): string =>
  text.replace(/_x([\dA-F]{4})_/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))

async function readSharedStrings(relationships: Relationships, zip: SpreadsheetZip): Promise<string[]> {
  const texts: string[] = []
  const target = [...relationships.values()].find(({ type }) => type === 'sharedStrings')?.target
  await zip.read(partAt(target ?? 'sharedStrings.xml'), {
    open: (name) => void (localName(name) === 'si' && texts.push('')),
    text: (part, path) => void (isVisibleText(path) && texts.push(appendCellText(texts.pop() ?? '', part))),
  })
  return texts
}

/**
 * Reads the `[column, link]` pairs of each row. Hyperlinks are stored after all the rows, so they need a separate pass.
 */
async function readHyperlinks(part: string, zip: SpreadsheetZip): Promise<Map<number, [number, string][]>> {
  const links = new Map<number, [number, string][]>()
  const relationships = await readRelationships(part, zip)
  if (![...relationships.values()].some(({ type }) => type === 'hyperlink')) return links
  await zip.read(part, {
    open(name, attributes) {
      const target = localName(name) === 'hyperlink' && relationships.get(relationshipId(attributes))?.target
      if (!target) return
      // A link on a range is assigned to its first cell. Excel stores the URL's fragment separately, in `location`.
      const { ref = '', location } = attributes
      const inRow = links.get(parseRowNumber(ref)) ?? []
      inRow.push([parseColumnIndex(ref), location && !target.includes('#') ? `${target}#${location}` : target])
      links.set(parseRowNumber(ref), inRow)
    },
  })
  return links
}

async function* readSheetRows(
  part: string,
  sheet: SheetRow['sheet'],
  texts: string[],
  zip: SpreadsheetZip,
): AsyncGenerator<SheetRow> {
  const links = await readHyperlinks(part, zip)
  const shared = new Map<string, { cell: SheetCell; row: number; column: number }>()
  const found: SheetRow[] = []
  let row: SheetRow = { sheet, number: 0, cells: [] }
  let cell: SheetCell = { text: '' }
  let column = -1
  let isSharedString = false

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

  yield* zip.stream(
    part,
    {
      open(name, attributes) {
        const tag = localName(name)
        if (tag === 'row') [row, column] = [{ sheet, number: Number(attributes.r) || row.number + 1, cells: [] }, -1]
        if (tag === 'f') beginFormula(attributes)
        if (tag !== 'c') return
        cell = { text: '' }
        column = attributes.r ? parseColumnIndex(attributes.r) : column + 1
        isSharedString = attributes.t === 's'
      },
      text(text, path) {
        const tag = localName(path.at(-1))
        if (tag === 'v' || isVisibleText(path)) cell.text = appendCellText(cell.text, text)
        if (tag === 'f' && cell.formula) cell.formula.text = appendCellText(cell.formula.text, text)
      },
      close(name) {
        if (localName(name) === 'row') endRow()
        if (localName(name) !== 'c') return
        cell.text = unescapeText(isSharedString && cell.text ? (texts[Number(cell.text)] ?? '') : cell.text)
        if ((cell.text || cell.formula) && column >= 0 && column < MAX_COLUMNS) row.cells[column] = cell
        cell = { text: '' }
      },
    },
    found,
  )
}

/** Yields the rows of an Office Open XML workbook, sheet by sheet. */
export async function* rowsInXlsx(zip: SpreadsheetZip): AsyncGenerator<SheetRow> {
  const relationships = await readRelationships(WORKBOOK, zip)
  const sheets = new Map<string, SheetRow['sheet']>()
  await zip.read(WORKBOOK, {
    open(tag, attributes) {
      const { name = '', state = 'visible' } = attributes
      const relationship = localName(tag) === 'sheet' ? relationships.get(relationshipId(attributes)) : undefined
      if (relationship?.type === 'worksheet')
        sheets.set(partAt(relationship.target), { name, isHidden: state !== 'visible' })
    },
  })
  const texts = await readSharedStrings(relationships, zip)
  for (const [part, sheet] of sheets) yield* readSheetRows(part, sheet, texts, zip)
}

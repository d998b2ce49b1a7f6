import { DescryError } from '../../../model/errors.ts'
import { hasScheme, parseSingleLink } from './single-link.ts'

/** Describes the column of a table that holds its links. */
export interface LinkColumn {
  column: number
  width: number
  header?: string[]
  /** The number of title and header rows above the first row of data. */
  rowsAbove: number
  /** The number of other columns that also hold links. */
  otherLinkColumns: number
  /** The highest total `linkWeight` of any column. */
  weight: number
}

export const LINK_HEADER = /^(?:page|site|web)?[ _-]?(?:url|uri|link|href|address|website)s?$/i
const AUXILIARY_HEADER = /image|img|icon|logo|thumb|photo|avatar|cover|refer|note|comment|excerpt|selection|highlight/i
const FORMULA = /^=(?:HYPERLINK\()?"([^"]+)"/i

export function linkInCell(cell = ''): string | undefined {
  const text = (FORMULA.exec(cell)?.[1] ?? cell).trim()
  // A cell has clear boundaries, so a URL that ends in a file extension is accepted even if it contains spaces.
  const isFileName = /^https?:\/\/[^\s/]+\/[^:?]*\.\w{2,4}$/i.test(text)
  return isFileName ? text : parseSingleLink(text)
}

/**
 * Scores how likely a cell is to be a link. A bare domain gets half the score, because it may be a name like `ann.lee`.
 */
export function linkWeight(cell = ''): number {
  const link = linkInCell(cell)
  if (link) return hasScheme(link) || /^www\.|\//i.test(link) ? 1 : 0.5
  return 0
}

export const hasLinkHeader = (row: string[]): boolean =>
  row.length > 1 && row.some((cell) => LINK_HEADER.test(cell.trim()))

/** Chooses the most likely column of links from a table's first rows. */
export function detectLinkColumn(rows: string[][], width: number): LinkColumn {
  const linked = rows.filter((row) => row.some(linkWeight))
  const weights = Array.from({ length: width }, (_, at) => linked.reduce((sum, row) => sum + linkWeight(row[at]), 0))
  const best = weights.reduce((a, b) => Math.max(a, b), 0.5)
  const firstLinked = rows.findIndex((row) => row.length > 1 && row.some(linkWeight))
  const headerAt = findHeaderRow(firstLinked < 0 ? rows : rows.slice(0, firstLinked), width)
  const header = rows[headerAt]?.map((cell) => cell.trim())
  const candidates = [...weights.keys()].filter((at) => (weights[at] ?? 0) > 0 || linked.length === 0)
  const rank = (at: number): number => {
    const name = header?.[at] ?? ''
    return (LINK_HEADER.test(name) ? 2 : AUXILIARY_HEADER.test(name) ? -1 : 0) + (weights[at] ?? 0) / best
  }
  const likeliest = candidates.sort((a, b) => rank(b) - rank(a))[0] ?? 0
  const otherLinkColumns = weights.filter((weight, at) => at !== likeliest && weight > 0).length
  return { column: likeliest, width, header, rowsAbove: headerAt + 1, otherLinkColumns, weight: best }
}

export function columnChoiceNotice({ header, column }: LinkColumn): string {
  const chosen = header?.[column] ? JSON.stringify(header[column]) : column + 1
  return `Several columns hold links. Reading column ${chosen}; choose another with --column.`
}

/**
 * Returns the index of the header row, or -1. A row with a heading such as "URL" wins. Otherwise it is the first row
 * with the most filled cells, because a title fills only one cell and a data row may lack its link.
 */
function findHeaderRow(rows: string[][], width: number): number {
  const filled = rows.map((row) => (row.length < width - 1 ? 0 : row.filter((cell) => cell.trim()).length))
  const named = rows.findIndex(hasLinkHeader)
  const most = filled.reduce((a, b) => Math.max(a, b), 0)
  if (named >= 0) return named
  return most > 0 ? filled.findIndex((count, at) => count === most && (rows[at]?.length ?? 0) > 1) : -1
}

export function resolveColumn(name: string, header: string[] | undefined, width: number): number {
  const byName = header?.findIndex((cell) => cell.toLowerCase() === name.trim().toLowerCase()) ?? -1
  if (byName >= 0) return byName
  if (/^[1-9]\d*$/.test(name) && Number(name) <= width) return Number(name) - 1
  const choice = header ? `one of ${header.map((cell) => JSON.stringify(cell)).join(', ')}, or ` : ''
  throw new DescryError('invalid_option', `There is no column "${name}". Give ${choice}a number from 1 to ${width}.`)
}

import type { Options } from 'csv-parse'
import { parse } from 'csv-parse/sync'
import { DescryError } from '../../../model/errors.ts'
import { findLinks } from '../../../text/links/find.ts'
import { hasScheme, loneLink } from './lone-link.ts'

/** Where a table keeps its links. */
export interface Layout {
  separator: string
  column: number
  width: number
  header?: string[]
  /** Rows above the first row of data: titles, and the header. */
  rowsAbove: number
  /** How many other columns hold links too. */
  rivals: number
}

export interface TableHints {
  /** The file's name says that it is a table. */
  isNamedTable: boolean
  /** A header, or a number from 1. */
  column?: string
}

const SEPARATORS = ['\t', ',', ';', '|']
const LINK_HEADER = /^(?:page|site|web)?[ _-]?(?:url|uri|link|href|address|website)s?$/i
const SIDE_HEADER = /image|img|icon|logo|thumb|photo|avatar|refer/i
const FORMULA = /^=(?:HYPERLINK\()?"([^"]+)"/i

export const csvOptions = (separator: string): Options => ({
  delimiter: separator,
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_quotes: true,
  relax_column_count: true,
  skip_empty_lines: true,
  // A space may stand before an opening quote. Tabs would be trimmed too.
  ltrim: separator !== '\t',
  max_record_size: 8 * 1024 * 1024,
})

export function linkInCell(cell = ''): string | undefined {
  const text = (FORMULA.exec(cell)?.[1] ?? cell).trim()
  // A cell has its own bounds, so a file name's spaces can be told from words that follow.
  const isFileName = /^https?:\/\/[^\s/]+\/[^:?]*\.\w{2,4}$/i.test(text)
  return isFileName ? text : loneLink(text)
}

/** A link with its scheme is surer than `ann.lee`, which only has the shape of a domain. */
function weightOf(cell = ''): number {
  const link = linkInCell(cell)
  if (link) return hasScheme(link) || /^www\.|\//i.test(link) ? 1 : 0.5
  return 0
}

const mentionsLink = (cell: string): boolean => cell.includes('://') && findLinks(cell).length > 0

const namesLinks = (row: string[]): boolean => row.length > 1 && row.some((cell) => LINK_HEADER.test(cell.trim()))

function mostUsual(numbers: number[]): number {
  const counts = new Map<number, number>()
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1)
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? 0
}

/** The layout of the table that begins with `head`. Nothing if it is no table. */
export function layoutOf(head: string, hints: TableHints): Layout | undefined {
  // The rows of a Markdown table are read with the prose around them.
  if (!hints.isNamedTable && !hints.column && /^\|/m.test(head)) return undefined
  const declared = /^"?sep=(.)"?\r?$/im.exec(head.slice(0, 10))?.[1]
  const readings = (declared ? [declared] : SEPARATORS).flatMap((separator) => readWith(separator, head, hints) ?? [])
  return readings.sort((a, b) => b.score - a.score)[0]?.layout
}

function readWith(separator: string, head: string, hints: TableHints): { layout: Layout; score: number } | undefined {
  if (!head.includes(separator)) return undefined
  // The head may end inside a quoted cell.
  const rows: string[][] = parse(head, { ...csvOptions(separator), skip_records_with_error: true })
  const linked = rows.filter((row) => row.some(weightOf))
  // A long run of rows may lack links, and then the header is all that tells.
  const width = mostUsual((linked.length > 0 ? linked : rows.filter(namesLinks)).map((row) => row.length))
  if (width < 2) return undefined

  const weights = Array.from({ length: width }, (_, at) => linked.reduce((sum, row) => sum + weightOf(row[at]), 0))
  const best = weights.reduce((a, b) => Math.max(a, b), 0.5)
  const firstLinked = rows.findIndex((row) => row.length > 1 && row.some(weightOf))
  const headerAt = headerAmong(firstLinked < 0 ? rows : rows.slice(0, firstLinked), width)
  const header = rows[headerAt]?.map((cell) => cell.trim())
  const candidates = [...weights.keys()].filter((at) => (weights[at] ?? 0) > 0 || linked.length === 0)
  const rank = (at: number): number => {
    const name = header?.[at] ?? ''
    return (LINK_HEADER.test(name) ? 2 : SIDE_HEADER.test(name) ? -1 : 0) + (weights[at] ?? 0) / best
  }
  const likeliest = candidates.sort((a, b) => rank(b) - rank(a))[0] ?? 0
  const rivals = weights.filter((weight, at) => at !== likeliest && weight > 0).length

  const mentioning = rows.filter((row) => row.some((cell) => weightOf(cell) || mentionsLink(cell)))
  const misfits = mentioning.filter((row) => row.length !== width || !row.some(weightOf))
  const fitting = 1 - misfits.length / (mentioning.length || 1)
  const isTable = header
    ? hints.isNamedTable || hints.column || fitting >= (LINK_HEADER.test(header[likeliest] ?? '') ? 0.5 : 0.9)
    : hints.column || isBareTable(rows, separator, likeliest, fitting, hints)
  if (!isTable) return undefined
  const column = hints.column ? columnNamed(hints.column, header, width) : likeliest
  const layout = { separator, column, width, header, rowsAbove: headerAt + 1, rivals }
  return { layout, score: best * fitting + (header ? 1 : 0) }
}

/** The first of the fullest rows: a title fills one cell, and a row of data may lack its link. */
function headerAmong(rows: string[][], width: number): number {
  const filled = rows.map((row) => (row.length < width - 1 ? 0 : row.filter((cell) => cell.trim()).length))
  const named = rows.findIndex(namesLinks)
  const most = filled.reduce((a, b) => Math.max(a, b), 0)
  if (named >= 0) return named
  return most > 0 ? filled.findIndex((count, at) => count === most && (rows[at]?.length ?? 0) > 1) : -1
}

/** With no header, the commas in `https://maps.example/@52.5,13.4` must not make a table. */
function isBareTable(rows: string[][], separator: string, column: number, fitting: number, hints: TableHints): boolean {
  const hasOthers = rows.some((row) => row.some((cell, at) => at !== column && mentionsLink(cell)))
  const hasWords = rows.some((row) => row.length > 1 && row.some((cell) => /\s/.test(cell.trim())))
  const isPlainlyCut = column > 0 || separator === '\t' || hasWords
  // A first row of one cell is the header of the only column.
  if (hints.isNamedTable) return fitting > 0.5 && (isPlainlyCut || rows[0]?.length !== 1)
  return fitting === 1 && !hasOthers && isPlainlyCut
}

function columnNamed(name: string, header: string[] | undefined, width: number): number {
  const byName = header?.findIndex((cell) => cell.toLowerCase() === name.trim().toLowerCase()) ?? -1
  if (byName >= 0) return byName
  if (/^[1-9]\d*$/.test(name) && Number(name) <= width) return Number(name) - 1
  const choice = header ? `one of ${header.map((cell) => JSON.stringify(cell)).join(', ')}, or ` : ''
  throw new DescryError('invalid_option', `There is no column "${name}". Give ${choice}a number from 1 to ${width}.`)
}

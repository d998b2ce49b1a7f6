import { parse } from 'csv-parse/sync'
import type { LinkResult } from '../../pipeline/previewer.ts'

/** The parts of an output line that are needed to resume a run. */
export interface ParsedResult {
  url: string
  error?: { code: string; status?: number }
}

/** An output format. It writes one result per line, and can parse its own lines to resume a run. */
export interface OutputFormat {
  /** The first line, including its line ending. It is empty if the format has no header. */
  header: string
  formatLine(result: LinkResult): string
  /** Returns `undefined` for a line that is not in this format. */
  parseLine(line: string): ParsedResult | undefined
  /** Returns whether a truncated first line could be in this format. */
  matchesStart(text: string): boolean
}

const JSON_START = '{"url":'

const jsonLines: OutputFormat = {
  header: '',
  formatLine: (result) => `${JSON.stringify(result)}\n`,
  parseLine(line) {
    try {
      const { url, preview, error } = JSON.parse(line)
      return typeof url === 'string' && (preview || error) ? { url, error } : undefined
    } catch {
      return undefined
    }
  },
  matchesStart: (text) => JSON_START.startsWith(text.slice(0, JSON_START.length)),
}

/** Add new columns at the end, because users may read columns by position. */
const COLUMNS: Record<string, (result: LinkResult) => string | number | undefined> = {
  url: ({ url }) => url,
  title: ({ preview }) => preview?.title,
  description: ({ preview }) => preview?.description,
  siteName: ({ preview }) => preview?.siteName,
  authors: ({ preview }) => preview?.authors.join('; '),
  published: ({ preview }) => preview?.published,
  lang: ({ preview }) => preview?.lang,
  kind: ({ preview }) => preview?.kind,
  image: ({ preview }) => preview?.image?.url,
  icon: ({ preview }) => preview?.icon?.url,
  finalUrl: ({ preview }) => preview?.url,
  canonical: ({ preview }) => preview?.canonical,
  wall: ({ preview }) => preview?.wall,
  data: ({ preview }) => preview?.data && JSON.stringify(preview.data),
  error: ({ error }) => error?.code,
  status: ({ error }) => error?.status,
  message: ({ error }) => error?.message,
}
const NAMES = Object.keys(COLUMNS)
const CSV_HEADER = `${NAMES.join(',')}\r\n`

/** The characters that start a formula. Spreadsheets treat the full-width forms like the ASCII ones. */
const FORMULA_SIGN = '[=+\\-@＝＋－＠]'
/**
 * Matches `mark` at each position where a spreadsheet would start a formula, to prevent CSV injection. That includes
 * the position after a semicolon: in locales whose list separator is a semicolon, a spreadsheet splits the line there,
 * even inside quotes. A formula that already starts with `'` gets a second one, so `parseLine` can always remove one.
 */
const formulaAfter = (mark: string): RegExp =>
  new RegExp(`^${mark}(?=[\\s']*${FORMULA_SIGN})|(?<=;)${mark}(?=["']*${FORMULA_SIGN})`, 'g')
const [FORMULA, ESCAPED_FORMULA] = [formulaAfter(''), formulaAfter("'")]

function formatCell(value: string | number = ''): string {
  const line = String(value).replace(/[\p{Cc}\u2028\u2029]+/gu, ' ')
  const text = line.replace(FORMULA, "'")
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

const csv: OutputFormat = {
  header: CSV_HEADER,
  formatLine: (result) => `${NAMES.map((name) => formatCell(COLUMNS[name]?.(result))).join(',')}\r\n`,
  parseLine(line) {
    const [cells = []]: string[][] = parse(line, { skip_records_with_error: true })
    const url = cells[0]?.replace(ESCAPED_FORMULA, '') ?? ''
    const [code, status] = ['error', 'status'].map((name) => cells[NAMES.indexOf(name)])
    const error = code ? { code, status: Number(status) } : undefined
    return cells.length === NAMES.length ? { url, error } : undefined
  },
  matchesStart: (text) => CSV_HEADER.startsWith(text),
}

export const FORMATS = { json: jsonLines, csv } satisfies Record<string, OutputFormat>

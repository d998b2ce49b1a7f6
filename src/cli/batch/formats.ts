import { parse } from 'csv-parse/sync'
import type { LinkResult } from '../../pipeline/previewer.ts'

/** What a line tells of its link. */
export interface ParsedResult {
  url: string
  error?: { code: string; status?: number }
}

/** A way to write results, each on one line, and to know them again. */
export interface OutputFormat {
  /** The first line, with its ending. Empty if there is none. */
  header: string
  formatLine(result: LinkResult): string
  /** Nothing for a line that this format did not write. */
  parseLine(line: string): ParsedResult | undefined
  /** Whether an unfinished first line may be this format's. */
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

/** New columns go at the end. */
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

/** A spreadsheet takes the full-width signs for their plain ones. */
const FORMULA_SIGN = '[=+\\-@＝＋－＠]'
/**
 * Where a spreadsheet would begin a formula. One whose list separator is a semicolon cuts the line at each, even inside
 * our quotes. A text's own `'` gets another, so that `read` can always take one off.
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

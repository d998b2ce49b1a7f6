import { unzipSync, zipSync } from 'fflate'
import { joinBytes } from '../../../model/bytes.ts'
import { bytesOf, latin1 } from '../bytes/binary.ts'
import { unpackedSizes } from './unpacked-size.ts'

/** The converter takes about 20 bytes of memory for each byte of a sheet's XML. */
const MAX_SHEET_BYTES = 4 * 1024 * 1024
const MAX_UNPACKED_BYTES = 192 * 1024 * 1024
const SHEET = /^(?:xl\/worksheets\/[^/]+|content)\.xml$/
const LAST_ROW = /^.*<\/(?:(\w+:)?row|(table:table-row))>/s
const ODS_END = '</table:table></office:spreadsheet></office:body></office:document-content>'

function firstRows(xml: Uint8Array, maxBytes: number): Uint8Array {
  const [rows, prefix = '', isOds] = LAST_ROW.exec(latin1(xml, 0, maxBytes)) ?? []
  if (!rows) return xml
  const end = isOds ? ODS_END : `</${prefix}sheetData></${prefix}worksheet>`
  return joinBytes([xml.subarray(0, rows.length), bytesOf(end)])
}

/**
 * Returns a copy of an `.xlsx` or `.ods` file with only the first rows of its long sheets, or undefined if there is
 * nothing to shorten. The converter reads all or nothing, and would spend seconds on rows that are then dropped.
 */
export function shortenSheets(bytes: Uint8Array): Uint8Array | undefined {
  const sizes = unpackedSizes(bytes)
  try {
    const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0)
    const sheets = [...sizes].flatMap(([name, size]) => (SHEET.test(name) ? size : []))
    if (sum(sheets) <= MAX_SHEET_BYTES || sum([...sizes.values()]) > MAX_UNPACKED_BYTES) return undefined
    const share = Math.floor(MAX_SHEET_BYTES / sheets.filter((size) => size > MAX_SHEET_BYTES / sheets.length).length)
    const parts = Object.entries(unzipSync(bytes)).map(([name, part]) => [
      name,
      SHEET.test(name) && part.length > share ? firstRows(part, share) : part,
    ])
    return sheets.some((size) => size > share) ? zipSync(Object.fromEntries(parts), { level: 0 }) : undefined
  } catch {
    // The file is damaged, which the converter reports.
    return undefined
  }
}

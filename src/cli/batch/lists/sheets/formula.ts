import { MAX_URL_LENGTH } from '../../../../text/links/parse.ts'
import { pattern } from '../../../../text/patterns.ts'
import { type CellFormula, parseColumnIndex, parseRowNumber } from './sheet.ts'

const CALL = /\bHYPERLINK\s*\(/i
const TEXT = /"(?<text>(?:[^"]|"")*)"/
/** Matches a cell reference: `A2` in Excel, or `[.A2]` in OpenDocument. */
const CELL = /(?:\[\.)?(?<column>\$?[A-Z]{1,3})(?<row>\$?\d+)\]?/
const CONCAT_CALL = /(?<joining>(?:_xlfn\.|COM\.MICROSOFT\.)?(?:CONCAT|CONCATENATE|_LONGTEXT)\()/
const TOKEN = pattern('gy')`\s*(?:${TEXT}|${CONCAT_CALL}|${CELL}|(?<mark>[&,;)]))`

export const isHyperlinkFormula = ({ text }: CellFormula): boolean => CALL.test(text)

/**
 * Evaluates the URL argument of a HYPERLINK call, because the file stores only the call's display text. It supports
 * concatenations of string literals and cell references, and returns `undefined` for any other expression.
 */
export function evaluateHyperlink(
  { text: formula, down = 0, across = 0 }: CellFormula,
  textAt: (row: number, column: number) => string | undefined,
): string | undefined {
  const call = CALL.exec(formula)
  let link = ''
  let depth = 0
  for (const { groups = {} } of call ? formula.slice(call.index + call[0].length).matchAll(TOKEN) : []) {
    const { text, joining, column, row, mark } = groups
    if (mark && mark !== '&' && depth === 0) return link.trim()
    depth += joining ? 1 : mark === ')' ? -1 : 0
    const moved = (address: string, by: number): number => (address.startsWith('$') ? 0 : by)
    const part =
      column && row
        ? textAt(parseRowNumber(row) + moved(row, down), parseColumnIndex(column) + moved(column, across))
        : (text?.replaceAll('""', '"') ?? '')
    if (part === undefined || link.length > MAX_URL_LENGTH) return undefined
    link += part
  }
  return undefined
}

import { anyOf, pattern } from '../../../text/patterns.ts'
import type { Slice } from '../scan/source.ts'

const MAX_SCRIPT_BYTES = 16 * 1024
const MAX_DELAY = 5000
/** Matches comments and strings. Each string is replaced by its index, so that its text is not mistaken for code. */
const NOT_CODE = /\/\*[\s\S]*?(?:\*\/|$)|\/\/.*|<!--|"((?:[^"\\\n]|\\.)*)"|'((?:[^'\\\n]|\\.)*)'|`([^`$]*)`/g
const VALUE = String.raw`("\d+"|[\w$]+)(?:\s*\+\s*(?:\w+\.)?location\.(?:hash|search))*`
const LOCATION = String.raw`(?<![\w$.]|(?:var|let|const) )(?:(?:window|document|top|self|parent)\.){0,2}location`
const SETS = anyOf(String.raw`(?:\.href)?\s*=\s*`, String.raw`\.(?:replace|assign)\(\s*`)
const REDIRECT = pattern('g')`${LOCATION}${SETS}${VALUE}(?=[ \t]*(?:[;,)}\r\n]|$))`

const FUNCTION = String.raw`(?:function\s*\(\w*\)|\(?\w*\)?\s*=>)`
/** Matches the code before a bracket whose content runs without a condition or a click. */
const RUNS_UNCONDITIONALLY = pattern()`^${anyOf(
  String.raw`[!+]?|try|\$|jQuery|(?:window\.)?setTimeout|(?:\$|jQuery)\(\w*\)\.ready|(?:\w+\.)?addEventListener`,
  String.raw`(?:!|"load",|(?:window\.)?onload\s*=)?\s*(?:${FUNCTION})?`,
)}$`

/** Whether the code at a position runs unconditionally. */
function isSureToRun(code: string, position: number): boolean {
  const heads: string[] = []
  let statement = ''
  for (const character of code.slice(0, position)) {
    if ('({'.includes(character)) {
      heads.push(statement)
      statement = ''
    } else if (character === ')') statement = `${heads.pop() ?? ''}(${/^\w*$/.test(statement) ? statement : '…'})`
    else if (';}'.includes(character)) {
      if (character === '}') heads.pop()
      statement = ''
    }
    // A line break ends a statement, unless it follows a condition or an operator.
    else if (character === '\n' && !/^\s*(?:if|else|while)\b|[?:&|>,=]\s*$/.test(statement)) statement = ''
    else statement += character
  }
  return [...heads, statement].every((head) => RUNS_UNCONDITIONALLY.test(head.trim()))
}

const unescapeString = (text: string): string =>
  text.replace(
    /\\(?:u([\da-f]{4})|x([\da-f]{2})|(.))/gi,
    (_, wide?: string, narrow?: string, itself?: string) =>
      itself ?? String.fromCharCode(Number.parseInt(wide ?? narrow ?? '', 16)),
  )

/** Returns the URLs, as written, that a script redirects to without a long delay. The script is never executed. */
export function findScriptRedirects(script: Slice): string[] {
  if (script.length > MAX_SCRIPT_BYTES || !script.ascii.includes('location')) return []
  const strings: string[] = []
  const code = script.verbatim.replace(NOT_CODE, (_, double?: string, single?: string, plain?: string) => {
    const text = double ?? single ?? plain
    if (text === undefined) return ''
    return /^(?:load|DOMContentLoaded)$/.test(text) ? '"load"' : `"${strings.push(unescapeString(text)) - 1}"`
  })
  const textOf = (value: string): string | undefined => {
    const assigned = code.split(new RegExp(String.raw`(?<![\w$.])${value.replaceAll('$', '\\$')}\s*\+?=(?!=)\s*`))
    // A variable is followed only if it is assigned once, to a string literal.
    const literal = value.startsWith('"') ? value : assigned.length === 2 ? assigned[1] : undefined
    return strings[Number(/^"(\d+)"[ \t]*(?:[;,\r\n]|$)/.exec(literal ?? '')?.[1])]
  }
  const isLate = (position: number): boolean =>
    Number(/^[^,]{0,200},\s*(\d+(?:e\d)?)\s*\)/.exec(code.slice(position))?.[1]) > MAX_DELAY
  return [...code.matchAll(REDIRECT)]
    .slice(0, 5)
    .filter(({ index }) => isSureToRun(code, index) && !isLate(index))
    .flatMap(([, value = '']) => textOf(value) ?? [])
}

import { decodeHTMLStrict } from 'entities/decode'
import { repairMojibake } from './encodings/mojibake.ts'
import { anyOf, anyWord, pattern } from './patterns.ts'

/** No field is longer, and cutting first keeps the work on a huge value small. */
const MAX_INPUT = 200_000

const INLINE = 'a|abbr|b|big|cite|code|del|em|font|i|ins|kbd|mark|nobr|q|s|small|span|strong|sub|sup|time|tt|u|wbr'
const BLOCK = anyWord(`article blockquote br center dd div dl dt figcaption figure h[1-6] header hr iframe img li ol p
  pre script section style svg table tbody td th thead tr ul video`)
const ELEMENT = anyOf(INLINE, BLOCK)
// `Vec<T>` and "The <div> element" are text. Only an end tag, an attribute or a line break shows markup.
const MARKUP = pattern('i')`</${ELEMENT}\s*>|<${ELEMENT}\s+[\w-]+\s*=|<br\s*/?>(?! (?:tag|element))|^\s*<p>[^:\s]|<!--`
const CODE_ELEMENT = /<(script|style)\b[^<>]*>[\s\S]*?(?:<\/\1\s*>|$)|<!--[\s\S]*?(?:-->|$)/gi
const INLINE_TAG = new RegExp(String.raw`</?(?:${INLINE})(?:\s[^<>]*)?(?:>|$)`, 'gi')
const ANY_TAG = /<\/?[a-z][\w:-]*(?:[\s/][^<>]*)?(?:>|$)/gi
const CDATA = /<!\[CDATA\[|\]\]>/g
// Joiners stay, since Persian and emoji need them. Direction overrides go, since they can disguise text.
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to remove
const UNPRINTABLE = /[\0-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff\p{Cs}]/gu
const IRREGULAR_WHITESPACE = /\s{2,}|[^\S ]/g
/** Text with none of these is clean as it is. `Ã` and `ð` may begin a character that was encoded twice. */
const MAYBE_UNCLEAN = /[^ -%'-;=-~\xc0-\xc2\xc4-\xef\xf1-\u15ff]| {2}/

export const collapseWhitespace = (text: string): string => text.replace(IRREGULAR_WHITESPACE, ' ').trim()

/** Plain text on one line: no entities (even escaped twice), tags or control characters. */
export function cleanText(raw: string): string {
  let text = raw.length > MAX_INPUT ? raw.slice(0, MAX_INPUT) : raw
  if (!MAYBE_UNCLEAN.test(text)) return text.trim()
  for (let pass = 0; pass < 2 && text.includes('&'); pass++) text = decodeHTMLStrict(text)
  text = repairMojibake(text)
  if (text.includes('<')) {
    if (text.includes('<![')) text = text.replace(CDATA, '')
    if (MARKUP.test(text)) text = text.replace(CODE_ELEMENT, ' ').replace(INLINE_TAG, '').replace(ANY_TAG, ' ')
  }
  return collapseWhitespace(text.replace(UNPRINTABLE, ''))
}

let graphemes: Intl.Segmenter | undefined

/** At most `limit` characters, the last of them an ellipsis if any were cut. No character is split. */
export function truncateText(text: string, limit: number): string {
  if (text.length <= limit) return text
  graphemes ??= new Intl.Segmenter('en')
  const end = graphemes.segment(text.slice(0, limit + 32)).containing(limit - 1)?.index ?? limit - 1
  return `${text.slice(0, end).trimEnd()}…`
}

/** Unicode's tables cost ten times as much as a look in here. */
const plainLetters = new Map<number, string>()
const MAX_PLAIN_LETTERS = 10_000

function plainLetter(code: number): string {
  const known = plainLetters.get(code)
  if (known !== undefined) return known
  const plain = String.fromCodePoint(code)
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '')
  if (plainLetters.size < MAX_PLAIN_LETTERS) plainLetters.set(code, plain)
  return plain
}

/** Letters and digits only, in lower case: two wordings that differ in nothing else are the same. */
export function comparisonKey(written: string): string {
  const text = written.toLowerCase()
  let key = ''
  let start = 0
  for (let at = 0; at < text.length; at++) {
    const code = text.codePointAt(at) as number
    if ((code >= 0x61 && code <= 0x7a) || (code >= 0x30 && code <= 0x39)) continue
    key += text.slice(start, at)
    if (code > 0x7f) key += plainLetter(code)
    if (code > 0xffff) at++
    start = at + 1
  }
  return key + text.slice(start)
}

export function decodePercents(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

/** Each value once, whatever its case and punctuation, in its first spelling. */
export function distinct(values: readonly string[], keyOf: (value: string) => string = comparisonKey): string[] {
  const byKey = new Map<string, string>()
  for (const value of values) {
    const key = keyOf(value)
    if (key && !byKey.has(key)) byKey.set(key, value)
  }
  return [...byKey.values()]
}

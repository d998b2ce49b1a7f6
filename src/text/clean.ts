import { decodeHTMLStrict } from 'entities/decode'
import { repairMojibake } from './encodings/mojibake.ts'
import { anyOf, anyWord, pattern } from './patterns.ts'

/** No field is longer than this. Truncating first bounds the work on a huge value. */
const MAX_INPUT = 200_000

const INLINE = 'a|abbr|b|big|cite|code|del|em|font|i|ins|kbd|mark|nobr|q|s|small|span|strong|sub|sup|time|tt|u|wbr'
const BLOCK = anyWord(`article blockquote br center dd div dl dt figcaption figure h[1-6] header hr iframe img li ol p
  pre script section style svg table tbody td th thead tr ul video`)
const ELEMENT = anyOf(INLINE, BLOCK)
// `Vec<T>` and "The <div> element" are plain text. A text counts as markup only if it has an end tag, an attribute, a
// `<br>`, a leading `<p>` or a comment.
const MARKUP = pattern('i')`</${ELEMENT}\s*>|<${ELEMENT}\s+[\w-]+\s*=|<br\s*/?>(?! (?:tag|element))|^\s*<p>[^:\s]|<!--`
const CODE_ELEMENT = /<(script|style)\b[^<>]*>[\s\S]*?(?:<\/\1\s*>|$)|<!--[\s\S]*?(?:-->|$)/gi
const INLINE_TAG = new RegExp(String.raw`</?(?:${INLINE})(?:\s[^<>]*)?(?:>|$)`, 'gi')
const ANY_TAG = /<\/?[a-z][\w:-]*(?:[\s/][^<>]*)?(?:>|$)/gi
const CDATA = /<!\[CDATA\[|\]\]>/g
// Zero-width joiners are kept, because Persian and emoji need them. Direction overrides are removed, because they can
// disguise text.
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to remove
const UNPRINTABLE = /[\0-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff\p{Cs}]/gu
const IRREGULAR_WHITESPACE = /\s{2,}|[^\S ]/g
/**
 * The test for the fast path of `cleanText`. Most text has no entity, tag, control character or unusual space, so one
 * search replaces all the cleaning passes. `Ã` and `ð` also take the slow path, because they may start mojibake.
 */
const MAYBE_UNCLEAN = /[^ -%'-;=-~\xc0-\xc2\xc4-\xef\xf1-\u15ff]| {2}/

export const collapseWhitespace = (text: string): string => text.replace(IRREGULAR_WHITESPACE, ' ').trim()

/** Returns plain text on one line, without tags, control characters or entities, even those escaped twice. */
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

/** Removes control characters from a text whose line breaks, spaces and markup are part of its meaning. */
export const cleanLines = (text: string): string => text.replace(/\r\n?/g, '\n').replace(UNPRINTABLE, '')

let graphemes: Intl.Segmenter | undefined

/** Truncates a text to at most `limit` UTF-16 code units, including the ellipsis. It never splits a grapheme. */
export function truncateText(text: string, limit: number): string {
  if (text.length <= limit) return text
  graphemes ??= new Intl.Segmenter('en')
  const end = graphemes.segment(text.slice(0, limit + 32)).containing(limit - 1)?.index ?? limit - 1
  return `${text.slice(0, end).trimEnd()}…`
}

/** Caches `plainLetter`, because Unicode normalisation costs ten times as much as a map lookup. */
const plainLetters = new Map<number, string>()
const MAX_PLAIN_LETTERS = 10_000

/** Returns a character in lower case and without accents, or an empty string if it is not a letter or a digit. */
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

/**
 * Reduces a text to lower-case letters and digits without accents, so that texts that differ only in case, accents or
 * punctuation have the same key. Runs of ASCII letters and digits are copied as they are, which avoids the cost of
 * normalising the whole string.
 */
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

/** Removes duplicates and keeps the first spelling of each value. By default it ignores case and punctuation. */
export function distinct(values: readonly string[], keyOf: (value: string) => string = comparisonKey): string[] {
  const byKey = new Map<string, string>()
  for (const value of values) {
    const key = keyOf(value)
    if (key && !byKey.has(key)) byKey.set(key, value)
  }
  return [...byKey.values()]
}

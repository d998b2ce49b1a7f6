import type { Media } from '../../../model/media.ts'
import type { RuleType } from '../../../model/rules.ts'
import { parseNames } from '../../../text/bylines/names.ts'
import { cleanText } from '../../../text/clean.ts'
import { parseDecimal } from '../../../text/numbers.ts'
import type { FieldCleaners } from '../field-values.ts'

export type RuleScalar = string | number | boolean | Media

/** A text from a page, and the `attr` that gave it. */
export interface SelectedText {
  text: string
  attr: string
}

const CONTENT = new Set(['html', 'outerHTML', 'text', 'markdown', 'tagName', 'nodeName'])
const TRUE = /^(?:true|yes|on|1)$/i
const FALSE = /^(?:false|no|off|0)$/i
const BEFORE_DIGITS = /(?:(?<![\p{L}\p{N}])([-−])\p{Sc}?)?((?<![\p{L}\p{N}.])\.)?(?=\d)/u
const MULTIPLE = /^[\d.,]+([kKM])(?![\p{L}\p{N}])/u

function writesDecimalPoint(lang: string | undefined): boolean {
  try {
    return Boolean(lang) && (0.5).toLocaleString(lang).includes('.')
  } catch {
    return false
  }
}

function numberIn({ text, attr }: SelectedText, { page }: FieldCleaners): number | undefined {
  const written = cleanText(text).slice(0, 1000)
  const start = BEFORE_DIGITS.exec(written)
  if (!start) return undefined
  const [lead, minus, point] = start
  const digits = (point ? '0.' : '') + written.slice(start.index + lead.length)
  // 3.142 is three thousand in German prose, but not in English, nor in an attribute.
  const plain = /^\d+\.\d{3}(?![\d.,])/.exec(digits)?.[0]
  const decimal = plain && (!CONTENT.has(attr) || writesDecimalPoint(page?.found.lang)) ? plain : parseDecimal(digits)
  const multiple = MULTIPLE.exec(digits)?.[1]
  const value = Number(`${minus ? '-' : ''}${decimal}e${multiple ? (multiple === 'M' ? 6 : 3) : 0}`)
  return Number.isFinite(value) ? value : undefined
}

function booleanIn({ text, attr }: SelectedText): boolean | undefined {
  const word = cleanText(text)
  // `<input checked>` and `<input checked="checked">`.
  const isFlag = !CONTENT.has(attr) && !['val', 'value', 'content'].includes(attr) && [attr, ''].includes(word)
  return isFlag || TRUE.test(word) ? true : FALSE.test(word) ? false : undefined
}

/** Any word is a valid relative address, so an element's content must look like one. */
function addressIn({ text, attr }: SelectedText): string {
  return CONTENT.has(attr) ? (/^(?:https?:|\.{0,2}\/|www\.[^/]+\/)\S*$/i.exec(cleanText(text))?.[0] ?? '') : text.trim()
}

/** Markdown is text already, and its line breaks matter. */
const plainText = ({ text, attr }: SelectedText): string | undefined =>
  (attr === 'markdown' ? text : cleanText(text)) || undefined

const media =
  (field: 'image' | 'icon' | 'video' | 'audio') =>
  (taken: SelectedText, { clean }: FieldCleaners): Media | undefined =>
    clean(field, { url: addressIn(taken) })

const like =
  (field: 'published' | 'title' | 'description' | 'siteName') =>
  ({ text }: SelectedText, { clean }: FieldCleaners): string | undefined =>
    clean(field, text)

/** Each type checks and cleans as the built-in field of its kind does. A value that is not valid gives nothing. */
export const CONVERTERS: Record<RuleType, (taken: SelectedText, cleaners: FieldCleaners) => RuleScalar | undefined> = {
  auto: ({ text }) => text.trim() || undefined,
  string: plainText,
  // Not in Microlink's manual, but in its recipes.
  text: plainText,
  number: numberIn,
  boolean: booleanIn,
  url: (taken, { clean }) => clean('canonical', addressIn(taken)),
  date: like('published'),
  title: like('title'),
  author: ({ text }, { clean }) => clean('authors', parseNames(text))?.join(', '),
  description: like('description'),
  lang: ({ text }, { clean }) => clean('lang', cleanText(text)),
  publisher: like('siteName'),
  image: media('image'),
  logo: media('icon'),
  video: media('video'),
  audio: media('audio'),
}

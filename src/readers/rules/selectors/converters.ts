import type { Media } from '../../../model/media.ts'
import type { RuleType } from '../../../model/rules.ts'
import { parseNames } from '../../../text/bylines/names.ts'
import { cleanText } from '../../../text/clean.ts'
import { parseDecimal } from '../../../text/numbers.ts'
import type { FieldCleaners } from '../field-values.ts'

export type RuleScalar = string | number | boolean | Media

/** A text from the page, and the `attr` that it was read from. */
export interface SelectedText {
  text: string
  attr: string
}

type Converter = (selected: SelectedText, cleaners: FieldCleaners) => RuleScalar | undefined

/** The values of `attr` that read the element itself, and not one of its HTML attributes. */
const CONTENT_ATTRS = new Set(['html', 'outerHTML', 'text', 'markdown', 'tagName', 'nodeName'])
const TRUE = /^(?:true|yes|on|1)$/i
const FALSE = /^(?:false|no|off|0)$/i
/** Finds the start of a number, and captures a minus sign and a leading decimal point, as in `-$20` and `.5`. */
const BEFORE_DIGITS = /(?:(?<![\p{L}\p{N}])([-−])\p{Sc}?)?((?<![\p{L}\p{N}.])\.)?(?=\d)/u
const MAGNITUDE_SUFFIX = /^[\d.,]+([kKM])(?![\p{L}\p{N}])/u

function usesDecimalPoint(lang: string | undefined): boolean {
  try {
    return Boolean(lang) && (0.5).toLocaleString(lang).includes('.')
  } catch {
    return false
  }
}

function toNumber({ text, attr }: SelectedText, { page }: FieldCleaners): number | undefined {
  const written = cleanText(text).slice(0, 1000)
  const start = BEFORE_DIGITS.exec(written)
  if (!start) return undefined
  const [lead, minus, point] = start
  const digits = (point ? '0.' : '') + written.slice(start.index + lead.length)
  // In German text, 3.142 means 3142. In English text, and in any attribute, the point is a decimal point.
  const plain = /^\d+\.\d{3}(?![\d.,])/.exec(digits)?.[0]
  const decimal =
    plain && (!CONTENT_ATTRS.has(attr) || usesDecimalPoint(page?.found.lang)) ? plain : parseDecimal(digits)
  const suffix = MAGNITUDE_SUFFIX.exec(digits)?.[1]
  const value = Number(`${minus ? '-' : ''}${decimal}e${suffix ? (suffix === 'M' ? 6 : 3) : 0}`)
  return Number.isFinite(value) ? value : undefined
}

function toBoolean({ text, attr }: SelectedText): boolean | undefined {
  const word = cleanText(text)
  // A boolean attribute is true if it is present, as in `<input checked>` and `<input checked="checked">`.
  const isFlag = !CONTENT_ATTRS.has(attr) && !['val', 'value', 'content'].includes(attr) && [attr, ''].includes(word)
  return isFlag || TRUE.test(word) ? true : FALSE.test(word) ? false : undefined
}

/** Any word is a valid relative URL, so an element's content is accepted only if it looks like a URL. */
function toUrl({ text, attr }: SelectedText): string {
  return CONTENT_ATTRS.has(attr)
    ? (/^(?:https?:|\.{0,2}\/|www\.[^/]+\/)\S*$/i.exec(cleanText(text))?.[0] ?? '')
    : text.trim()
}

/** Cleans a text. Markdown is left as it is, because it is already plain text and its line breaks matter. */
const toText = ({ text, attr }: SelectedText): string | undefined =>
  (attr === 'markdown' ? text : cleanText(text)) || undefined

const asMedia =
  (field: 'image' | 'icon' | 'video' | 'audio') =>
  (selected: SelectedText, { clean }: FieldCleaners): Media | undefined =>
    clean(field, { url: toUrl(selected) })

const asField =
  (field: 'published' | 'title' | 'description' | 'siteName') =>
  ({ text }: SelectedText, { clean }: FieldCleaners): string | undefined =>
    clean(field, text)

/**
 * The converter for each rule `type`. It validates and cleans a text as the corresponding built-in field does, and
 * returns `undefined` if the text is invalid.
 */
export const CONVERTERS: Record<RuleType, Converter> = {
  auto: ({ text }) => text.trim() || undefined,
  string: toText,
  // Microlink's manual does not list this type, but its recipes use it.
  text: toText,
  number: toNumber,
  boolean: toBoolean,
  url: (selected, { clean }) => clean('canonical', toUrl(selected)),
  date: asField('published'),
  title: asField('title'),
  author: ({ text }, { clean }) => clean('authors', parseNames(text))?.join(', '),
  description: asField('description'),
  lang: ({ text }, { clean }) => clean('lang', cleanText(text)),
  publisher: asField('siteName'),
  image: asMedia('image'),
  logo: asMedia('icon'),
  video: asMedia('video'),
  audio: asMedia('audio'),
}

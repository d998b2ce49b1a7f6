import { TEMPLATE_VARIABLE } from '../templates.ts'

/** A `bar` always separates parts of a title. A `dash` or a `colon` may also occur inside a headline. */
export type Separator = 'bar' | 'dash' | 'colon'

export interface TitlePart {
  start: number
  end: number
  text: string
  /** The first part has no separator. */
  separatorBefore?: Separator
}

const BAR = /\s*[|｜‖│¦]+\s*|\s*\.?::+\.?\s*|\s(?:[·•›‹★☆♥⋆◆■∙⋅]+|[»«]{1,2}|>>|\/\/)\s/
const DASH = /\s(?:[-‐‑‒–—―−~/\\ـ]{1,2}|[<>।])\s|\s--|\s?[—–]{2}\s?/
/** Chinese and Japanese titles have no spaces around their separators. */
const TIGHT = /(?<=[\u2e80-\ud7ff\uff00-\uffef])[-_－–—]|[-_－–—](?=[\u2e80-\ud7ff])/
const COLON = /\s?:\s|：/
const SEPARATORS = new RegExp(`(${BAR.source})|(${DASH.source}|${TIGHT.source})|${COLON.source}`, 'g')
const MAX_PARTS = 12

/**
 * Blanks out the characters that only look like separators, and keeps every position. These are a template's
 * variables, and quotations in guillemets, which French writes with spaces inside.
 */
export function maskNonSeparators(title: string): string {
  if (!/[«{%[]/.test(title)) return title
  const blank = (text: string): string => 'x'.repeat(text.length)
  return title
    .replace(TEMPLATE_VARIABLE, blank)
    .replace(/«[^«»]*»/g, blank)
    .replace(/»[^«»]*«/g, blank)
}

/** Splits a title such as "Tides | Coast - Lantern" at its separators. */
export function splitTitle(title: string): TitlePart[] {
  const parts: TitlePart[] = []
  let start = 0
  let separatorBefore: Separator | undefined
  const add = (end: number): void => {
    if (end > start)
      parts.push({
        start,
        end,
        text: title.slice(start, end),
        separatorBefore: parts.length > 0 ? separatorBefore : undefined,
      })
  }
  const masked = maskNonSeparators(title)
  SEPARATORS.lastIndex = 0
  for (let match = SEPARATORS.exec(masked); match && parts.length < MAX_PARTS; match = SEPARATORS.exec(masked)) {
    const { 0: separator, 1: bar, 2: dash, index } = match
    add(index)
    start = index + separator.length
    separatorBefore = bar ? 'bar' : dash ? 'dash' : 'colon'
  }
  add(title.length)
  return parts
}

export const textOfParts = (title: string, parts: readonly TitlePart[]): string =>
  title.slice(parts[0]?.start, parts.at(-1)?.end)

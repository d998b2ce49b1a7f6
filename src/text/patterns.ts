/** The words of a list that is written with spaces or line breaks between them. */
export const words = (list: string): string[] => list.trim().split(/\s+/)

type PatternPart = string | RegExp

const sourceOf = (part: PatternPart): string => (typeof part === 'string' ? part : `(?:${part.source})`)

/** A group that matches any of the parts. Text is taken as a pattern, and is not escaped. */
export const anyOf = (...parts: readonly PatternPart[]): string => `(?:${parts.map(sourceOf).join('|')})`

/** A group that matches any of the words of a list. Each is taken as a pattern. */
export const anyWord = (list: string): string => anyOf(...words(list))

/**
 * Puts a regular expression together from named parts. Backslashes are written once, as in a literal.
 *
 * @example
 * pattern('i')`^${anyWord('draft untitled')}\s*\d*$`
 */
export const pattern =
  (flags = '') =>
  (text: TemplateStringsArray, ...parts: PatternPart[]): RegExp =>
    new RegExp(String.raw(text, ...parts.map(sourceOf)), flags)

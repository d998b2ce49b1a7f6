/** Splits a list of words at spaces and line breaks. */
export const words = (list: string): string[] => list.trim().split(/\s+/)

type PatternPart = string | RegExp

const sourceOf = (part: PatternPart): string => (typeof part === 'string' ? part : `(?:${part.source})`)

/** Returns a group that matches any of the parts. A string is used as a pattern and is not escaped. */
export const anyOf = (...parts: readonly PatternPart[]): string => `(?:${parts.map(sourceOf).join('|')})`

/** Returns a group that matches any word of a space-separated list. Each word is used as a pattern. */
export const anyWord = (list: string): string => anyOf(...words(list))

/**
 * Builds a regular expression from a template of smaller patterns. Backslashes are written once, as in a literal.
 *
 * @example
 * pattern('i')`^${anyWord('draft untitled')}\s*\d*$`
 */
export const pattern =
  (flags = '') =>
  (text: TemplateStringsArray, ...parts: PatternPart[]): RegExp =>
    new RegExp(String.raw(text, ...parts.map(sourceOf)), flags)

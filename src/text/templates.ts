import { anyOf, pattern } from './patterns.ts'

/** A variable in the syntax of a common template engine or SEO plugin. Its filters may follow a `|`. */
export const TEMPLATE_VARIABLE = pattern('g')`${anyOf(
  /\{\{[^{}]{1,200}\}\}\}?|\{%[^{}]{1,200}%\}|[$#]\{[^{}]{1,200}\}|\{\$[^{}]{1,200}\}|<%[^<>]{1,200}%>/,
  /\[\[[\w.]{1,50}(?: ?\|[^[\]]{1,100})?\]\]|\{[a-z][\w.]{1,50}(?: ?\|[^{}]{1,100})?\}|\[[a-z-]{2,30}:[a-z_:-]{2,50}\]/,
  /%%?[a-zA-Z_]{3,30}%%?|(?<!\S)%s(?!\S)/,
)}`

/** A text with at least this many words of its own is about templates, or is useful despite the gap. */
const MIN_OWN_WORDS = 3

/** Whether a text is a template that nobody filled in, such as `{{ page.title | escape }}`. */
export function isUnfilledTemplate(text: string): boolean {
  if (!/[{%[]/.test(text)) return false
  const own = text.replace(TEMPLATE_VARIABLE, '')
  return own !== text && (own.match(/\p{L}{1,20}/gu) ?? []).length < MIN_OWN_WORDS
}

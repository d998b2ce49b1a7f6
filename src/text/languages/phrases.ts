import { LANGUAGES } from './index.ts'
import type { PhraseLists } from './language.ts'

/** The regular expression for each token of the phrase syntax, which `language.ts` describes. */
const SYNTAX: Record<string, string> = {
  '(': '(?:',
  ')': ')?',
  '[': '(?:',
  ']': ')',
  '*': String.raw`[\w\xc0-\u1fff]*`,
  '…': '.*',
  '<': String.raw`\b`,
  '>': String.raw`\b`,
  "'": "['’]",
  '{word}': String.raw`\S+`,
  '{number}': String.raw`\d+`,
  '{dots}': '[.…]*',
  '{name}': '.{1,30}',
  '{Name}': String.raw`[A-Z\xc0-\xde\u0100-\u042f]\S*`,
}
const SYNTAX_TOKEN = /\\.|\{\w+\}|[()[\]*…<>'.?+^$]/g

/** Translates a phrase, or several joined by `|`, into the source of a regular expression. */
export const phraseSource = (phrase: string): string =>
  phrase.replace(SYNTAX_TOKEN, (token) => SYNTAX[token] ?? (token.length > 1 ? token : `\\${token}`))

/**
 * Returns a regular expression group that matches any phrase of these lists, in any language. The phrases are joined
 * first and translated in one pass, which costs less at start-up than translating each of them.
 */
export function anyPhrase(...lists: (keyof PhraseLists)[]): string {
  let phrases = ''
  for (const list of lists)
    for (const language of LANGUAGES) if (language[list]) phrases += `|${language[list].join('|')}`
  return `(?:${phraseSource(phrases.slice(1))})`
}

/** Returns the untranslated phrases of one list, from all languages. */
export const phrasesIn = (list: keyof PhraseLists): string[] => LANGUAGES.flatMap((language) => language[list] ?? [])

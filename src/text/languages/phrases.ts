import { LANGUAGES } from './index.ts'
import type { PhraseLists } from './language.ts'

/** What each sign of a phrase stands for. `language.ts` describes them. */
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

/** The pattern for one phrase, or for several with `|` between them. */
export const phraseSource = (phrase: string): string =>
  phrase.replace(SYNTAX_TOKEN, (token) => SYNTAX[token] ?? (token.length > 1 ? token : `\\${token}`))

/** A group that matches any phrase of these lists, in any language. */
export function anyPhrase(...lists: (keyof PhraseLists)[]): string {
  let phrases = ''
  for (const list of lists)
    for (const language of LANGUAGES) if (language[list]) phrases += `|${language[list].join('|')}`
  return `(?:${phraseSource(phrases.slice(1))})`
}

/** The phrases of a list, as they stand. */
export const phrasesIn = (list: keyof PhraseLists): string[] => LANGUAGES.flatMap((language) => language[list] ?? [])

import type { Media } from './media.ts'

/** What each `type` of a rule gives. `auto` is the same as no type: the text as the page has it. */
interface TypedValues {
  auto: string
  string: string
  text: string
  number: number
  boolean: boolean
  url: string
  date: string
  title: string
  author: string
  description: string
  lang: string
  publisher: string
  image: Media
  logo: Media
  video: Media
  audio: Media
}

export type RuleType = keyof TypedValues

export const RULE_TYPES = [
  'auto',
  'string',
  'text',
  'number',
  'boolean',
  'url',
  'date',
  'title',
  'author',
  'description',
  'lang',
  'publisher',
  'image',
  'logo',
  'video',
  'audio',
] as const satisfies readonly RuleType[]

/** One value, or a list of fallbacks. */
export type OneOrMore<T> = T | readonly T[]

export const toArray = <T>(given: OneOrMore<T> | undefined): readonly T[] =>
  given === undefined ? [] : Array.isArray(given) ? given : [given as T]

const SPECIAL_ATTRS = ['html', 'outerHTML', 'text', 'markdown', 'val', 'tagName', 'nodeName'] as const

/** `string & {}` takes any attribute's name, and leaves an editor the others to suggest. */
type Attr = (typeof SPECIAL_ATTRS)[number] | (string & {})

/** `outerHtml` and `Text` would otherwise be looked for as attributes, and give nothing. */
export const normalizeAttr = (written: string): string =>
  SPECIAL_ATTRS.find((name) => name.toLowerCase() === written.trim().toLowerCase()) ?? written.trim()

/** How to take one value from a page. With no selector, it covers the whole page. */
export interface Rule {
  /** Takes the first match. */
  readonly selector?: OneOrMore<string>
  /** Takes every match. */
  readonly selectorAll?: OneOrMore<string>
  /** What to read of a match (`html` by default), or rules to run inside it. */
  readonly attr?: OneOrMore<Attr> | Rules
  readonly type?: OneOrMore<RuleType>
  /** Makes one text of the matches of `selectorAll`, with this between them. */
  readonly join?: string
}

/** The caller's selector rules, by name. */
export interface Rules {
  readonly [name: string]: OneOrMore<Rule>
}

export const nestedRules = ({ attr }: Rule): Rules | undefined =>
  typeof attr === 'object' && !Array.isArray(attr) ? (attr as Rules) : undefined

type ItemOf<T> = T extends readonly (infer Item)[] ? Item : T

type MatchValue<R> = R extends { attr: infer Nested extends Rules }
  ? RuleData<Nested>
  : R extends { type: infer Type }
    ? TypedValues[ItemOf<Type> & RuleType]
    : string

type RuleValue<R> = R extends { join: string }
  ? string
  : R extends { selectorAll: unknown }
    ? MatchValue<R>[]
    : MatchValue<R>

/** Of a rule that is known only as a `Rule`, nothing can be told. */
type ValueOf<R> = R extends unknown ? (keyof Rule extends keyof R ? unknown : RuleValue<R>) : never

/** The type of `preview.data` that a set of rules gives. */
export type RuleData<R extends Rules> = { -readonly [Name in keyof R]: ValueOf<ItemOf<R[Name]>> | null }

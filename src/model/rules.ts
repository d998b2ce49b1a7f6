import type { Media } from './media.ts'

/** The result type for each `type` of a rule. `auto` is the default, and returns the page's text unconverted. */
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

/** `string & {}` accepts any attribute name, but still lets an editor suggest the special ones. */
type Attr = (typeof SPECIAL_ATTRS)[number] | (string & {})

/** Corrects the case of a special name. Otherwise `outerHtml` or `Text` would be read as a missing attribute. */
export const normalizeAttr = (written: string): string =>
  SPECIAL_ATTRS.find((name) => name.toLowerCase() === written.trim().toLowerCase()) ?? written.trim()

/**
 * A selector rule, which extracts one value from a page. A rule with no selector applies to the whole page.
 *
 * @example
 * const price: Rule = { selector: '.price', type: 'number' }
 */
export interface Rule {
  /** A CSS selector whose first match is used. An array lists fallbacks. */
  readonly selector?: OneOrMore<string>
  /** A CSS selector whose matches are all used, so the result is an array. */
  readonly selectorAll?: OneOrMore<string>
  /** What to read from a match: `html` (the default), `text`, `markdown`, an attribute's name, or nested rules. */
  readonly attr?: OneOrMore<Attr> | Rules
  /** Validates and converts the value, such as `number`, `url` or `date`. The default returns the trimmed text. */
  readonly type?: OneOrMore<RuleType>
  /** Joins the matches of `selectorAll` into one string, with this separator. */
  readonly join?: string
}

/** Selector rules by name, for the `data` option. An array of rules lists fallbacks, and the first valid value wins. */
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

type ValueOfRule<R> = R extends { join: string }
  ? string
  : R extends { selectorAll: unknown }
    ? MatchValue<R>[]
    : MatchValue<R>

/** If a rule's type is just `Rule` and not a literal, its result cannot be inferred and is `unknown`. */
type ValueOf<R> = R extends unknown ? (keyof Rule extends keyof R ? unknown : ValueOfRule<R>) : never

/** The type of `preview.data` for a set of rules. A rule that finds no valid value produces `null`. */
export type RuleData<R extends Rules> = { -readonly [Name in keyof R]: ValueOf<ItemOf<R[Name]>> | null }

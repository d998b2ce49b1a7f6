import type { CheerioAPI } from 'cheerio'
import type { Media } from './media.ts'
import type { FieldName, FieldValues } from './preview.ts'
import type { OneOrMore } from './rules.ts'

/** What a plugin is told of a link. */
export interface PluginLink {
  url: URL
  /** Makes a request under the address guard, the policy and the deadline. */
  fetch(
    url: string | URL,
    init?: { method?: string; headers?: Record<string, string>; body?: string },
  ): Promise<Response>
  /** Aborts when the preview's time is up. */
  signal: AbortSignal
}

/** What a plugin is told of a page. For a file or a wall, the page is empty. */
export interface PluginPage extends PluginLink {
  html: string
  /** The content of the first meta tag with this name or property. */
  meta(name: string): string | undefined
  /** The page in cheerio. It is built on the first call, and shared by all plugins. */
  dom(): Promise<CheerioAPI>
}

/** A field's value, or a text where that is enough: an image's address, a single author. */
type ValueOrString<T> = T extends Media | string[] ? T | string : T
type PluginResult<T> = T | null | undefined | Promise<T | null | undefined>
type PluginSources<T> = OneOrMore<(page: PluginPage) => PluginResult<T>>

export type PluginValues = { [Name in FieldName]?: ValueOrString<FieldValues[Name]> | null } & {
  data?: Record<string, unknown>
}

/**
 * Knowledge of a site, or of a kind of markup. Its values are cleaned like any others. If it throws, the preview
 * gets a warning.
 *
 * @example
 * const recipes: Plugin = {
 *   name: 'recipes',
 *   test: /^https:\/\/recipes\.example\//,
 *   sources: { authors: ({ meta }) => meta('recipe:cook') },
 * }
 */
export interface Plugin {
  /** Names it in warnings and in `preview.sources`. */
  name: string
  /** The links that it is for. Left out, it is for all. */
  test?: RegExp | ((url: URL) => boolean)
  /** Sources for built-in fields, which go before the page's own tags. Of a list, the first usable value wins. */
  sources?: { [Name in FieldName]?: PluginSources<ValueOrString<FieldValues[Name]>> }
  /** Sources for keys of `preview.data`. */
  data?: Record<string, PluginSources<unknown>>
  /** Answers for a link in place of fetching it, or gives nothing to pass. */
  resolve?(link: PluginLink): PluginResult<PluginValues>
}

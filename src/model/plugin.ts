import type { CheerioAPI } from 'cheerio'
import type { Media } from './media.ts'
import type { FieldName, FieldValues } from './preview.ts'
import type { OneOrMore } from './rules.ts'

/** The context that a plugin's `resolve` receives for a link. */
export interface PluginLink {
  /** The URL of the link or page. */
  url: URL
  /** Makes a request that is subject to the SSRF guard, the URL policy and the preview's timeout. */
  fetch(
    url: string | URL,
    init?: { method?: string; headers?: Record<string, string>; body?: string },
  ): Promise<Response>
  /** Aborts when the preview times out. */
  signal: AbortSignal
}

/** The context that a plugin's sources receive for a page. For a file or a wall, the page is empty. */
export interface PluginPage extends PluginLink {
  /** The decoded HTML of the page. */
  html: string
  /** Returns the content of the first meta tag with this name or property. */
  meta(name: string): string | undefined
  /** Returns the page as a cheerio document. It is parsed on the first call and shared by all plugins. */
  dom(): Promise<CheerioAPI>
}

/** A field's value, or a string as shorthand for an image's URL or a single author. */
type ValueOrString<T> = T extends Media | string[] ? T | string : T
type PluginResult<T> = T | null | undefined | Promise<T | null | undefined>
type PluginSources<T> = OneOrMore<(page: PluginPage) => PluginResult<T>>

/** The field values that a plugin's `resolve` returns. */
export type PluginValues = { [Name in FieldName]?: ValueOrString<FieldValues[Name]> | null } & {
  /** Values for `preview.data`. */
  data?: Record<string, unknown>
}

/**
 * Code that teaches Descry about a site or a kind of markup. Descry cleans a plugin's values as it cleans a page's. If
 * a plugin throws, the preview gets a warning.
 *
 * @example
 * const recipes: Plugin = {
 *   name: 'recipes',
 *   test: /^https:\/\/recipes\.example\//,
 *   sources: { authors: ({ meta }) => meta('recipe:cook') },
 * }
 */
export interface Plugin {
  /** The name that identifies the plugin in warnings and in `preview.sources`. */
  name: string
  /** Selects the links that the plugin applies to. If it is left out, the plugin applies to all links. */
  test?: RegExp | ((url: URL) => boolean)
  /** Sources for built-in fields, which take priority over the page's tags. In a list, the first usable value wins. */
  sources?: { [Name in FieldName]?: PluginSources<ValueOrString<FieldValues[Name]>> }
  /** Sources for keys of `preview.data`. */
  data?: Record<string, PluginSources<unknown>>
  /** Returns a link's values, so that Descry does not fetch it. Return nothing to let Descry fetch it as usual. */
  resolve?(link: PluginLink): PluginResult<PluginValues>
}

import { isLocalHost } from '../../text/links/hosts.ts'
import { isWebUrl, parseUrl, publicHref, webUrl } from '../../text/links/parse.ts'
import type { LinkTag, PageFindings } from './collect/findings.ts'

/** What a saved page's file records besides its HTML. */
export interface SavedPageInfo {
  savedFrom?: URL
  resolveImage?(written: string): string | undefined
}

const NONE: readonly string[] = []

/** The lists are append-only, so equal lengths mean equal contents. */
const haveSameMetadata = (one: PageFindings, other: PageFindings): boolean =>
  one.base === other.base &&
  one.metas.length === other.metas.length &&
  one.jsonLd.length === other.jsonLd.length &&
  one.links.length === other.links.length &&
  one.titles.length === other.titles.length

/** The evidence collected from a page, indexed for lookups. */
export class Page {
  readonly url: URL
  readonly found: PageFindings
  /** The URL that relative URLs are resolved against. */
  readonly base: URL
  readonly resolveImage: SavedPageInfo['resolveImage']
  readonly #metas: Map<string, string[]>
  readonly #derived = new Map<unknown, unknown>()
  /** Memoized values that depend only on the metadata. Snapshots with the same metadata share this map. */
  readonly #derivedFromMetadata: Map<unknown, unknown>

  constructor(url: URL, found: PageFindings, { savedFrom, resolveImage }: SavedPageInfo = {}, earlier?: Page) {
    this.resolveImage = resolveImage
    this.url = url
    this.found = found
    if (earlier && haveSameMetadata(earlier.found, found)) {
      this.#metas = earlier.#metas
      this.#derivedFromMetadata = earlier.#derivedFromMetadata
      this.base = earlier.base
      return
    }
    this.#metas = new Map()
    this.#derivedFromMetadata = new Map()
    for (const { key, content } of found.metas) {
      const known = this.#metas.get(key)
      if (known) known.push(content)
      else this.#metas.set(key, [content])
    }
    // A saved page's relative URLs belong to the site that it came from.
    const origin =
      savedFrom ?? (!isWebUrl(url) ? webUrl(this.links('canonical')[0]?.href ?? this.meta('og:url')[0]) : undefined)
    const location = origin ?? parseUrl(publicHref(url)) ?? url
    const stated = webUrl(found.base, location)
    // Some sites are deployed with a <base> that still points at a developer's machine.
    const isLeftoverLocalBase = stated && isWebUrl(location) && isLocalHost(stated) && !isLocalHost(location)
    this.base = (isLeftoverLocalBase ? webUrl(location.origin + stated.pathname) : stated) ?? location
  }

  /** Returns the contents of every meta tag with this lower-case name. None of them is empty. */
  meta(key: string): readonly string[] {
    return this.#metas.get(key) ?? NONE
  }

  get metaKeys(): Iterable<string> {
    return this.#metas.keys()
  }

  links(rel: string): LinkTag[] {
    return this.found.links.filter(({ rels }) => rels.includes(rel))
  }

  /** Resolves a URL written on this page. Returns undefined unless the result is an http(s) URL. */
  resolve(href: string | undefined): string | undefined {
    return webUrl(href, this.base)?.href
  }

  derive<T>(compute: (page: Page) => T, usesOnlyMetadata = false): T {
    const derived = usesOnlyMetadata ? this.#derivedFromMetadata : this.#derived
    const known = derived.get(compute)
    if (known !== undefined || derived.has(compute)) return known as T
    const value = compute(this)
    derived.set(compute, value)
    return value
  }
}

/** Memoizes `compute`, so that it runs once for each page however many fields use it. */
export const perPage =
  <T>(compute: (page: Page) => T): ((page: Page) => T) =>
  (page) =>
    page.derive(compute)

/**
 * Like `perPage`, but the result is also reused by later snapshots of a streaming page. `compute` may read only the
 * URL, the titles, the meta and link tags and the JSON-LD.
 */
export const perMetadata =
  <T>(compute: (page: Page) => T): ((page: Page) => T) =>
  (page) =>
    page.derive(compute, true)

/** Memoizes a function of a text and a page, for as long as `scope` keeps it: `perPage` or `perMetadata`. */
export function perText<T>(
  scope: typeof perPage,
  compute: (text: string, page: Page) => T,
): (text: string, page: Page) => T {
  const resultsOf = scope(() => new Map<string, T>())
  return (text, page) => {
    const results = resultsOf(page)
    if (!results.has(text)) results.set(text, compute(text, page))
    return results.get(text) as T
  }
}

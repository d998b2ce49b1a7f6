import { isLocalHost } from '../../text/links/hosts.ts'
import { isWebUrl, parseUrl, publicHref, webUrl } from '../../text/links/parse.ts'
import type { LinkTag, PageFindings } from './collect/findings.ts'

/** What the file of a saved page tells beside its HTML. */
export interface SavedPageInfo {
  savedFrom?: URL
  resolveImage?(written: string): string | undefined
}

const NONE: readonly string[] = []

/** The lists only grow, so their lengths tell. */
const haveSameMetadata = (one: PageFindings, other: PageFindings): boolean =>
  one.base === other.base &&
  one.metas.length === other.metas.length &&
  one.jsonLd.length === other.jsonLd.length &&
  one.links.length === other.links.length &&
  one.titles.length === other.titles.length

/** A page's evidence, arranged for looking things up. */
export class Page {
  readonly url: URL
  readonly found: PageFindings
  /** What relative addresses are resolved against. */
  readonly base: URL
  readonly resolveImage: SavedPageInfo['resolveImage']
  readonly #metas: Map<string, string[]>
  readonly #derived = new Map<unknown, unknown>()
  /** What follows from the metadata alone. It is shared with an earlier look at the page that had the same. */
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
    // A saved page's relative addresses belong to the site that it came from.
    const origin =
      savedFrom ?? (!isWebUrl(url) ? webUrl(this.links('canonical')[0]?.href ?? this.meta('og:url')[0]) : undefined)
    const location = origin ?? parseUrl(publicHref(url)) ?? url
    const stated = webUrl(found.base, location)
    // A <base> that was left pointing at a developer's machine.
    const isLeftoverLocalBase = stated && isWebUrl(location) && isLocalHost(stated) && !isLocalHost(location)
    this.base = (isLeftoverLocalBase ? webUrl(location.origin + stated.pathname) : stated) ?? location
  }

  /** The contents of every meta tag with this lower-case name. None is empty. */
  meta(key: string): readonly string[] {
    return this.#metas.get(key) ?? NONE
  }

  get metaKeys(): Iterable<string> {
    return this.#metas.keys()
  }

  links(rel: string): LinkTag[] {
    return this.found.links.filter(({ rels }) => rels.includes(rel))
  }

  /** The absolute http(s) address for one written on this page. */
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

/** Makes `compute` run once for each page, however many fields ask. */
export const perPage =
  <T>(compute: (page: Page) => T): ((page: Page) => T) =>
  (page) =>
    page.derive(compute)

/** As `perPage`, for what reads only the address, the titles, the meta and link tags and the JSON-LD. */
export const perMetadata =
  <T>(compute: (page: Page) => T): ((page: Page) => T) =>
  (page) =>
    page.derive(compute, true)

import { MAX_URL_LENGTH, parseUrl } from '../../../text/links/parse.ts'
import { hasHttpScheme, keepHttpLink, type ListContext, truncationNotice } from './context.ts'
import { localName, readXml, type XmlAttributes, type XmlHandler } from './xml-events.ts'

/** The elements that hold an XML format's entries, and the places to look for an entry's link. */
interface Dialect {
  entries: string[]
  /**
   * Each is the name of a child element, an `@attribute` of the entry, or `link@href`. The most reliable comes first.
   */
  links: string[]
}

const RSS: Dialect = { entries: ['item'], links: ['link', 'link@href', 'guid', '@rdf:about'] }

/** The dialects, keyed by the name of the root element. */
const DIALECTS = new Map<string, Dialect>([
  ['rss', RSS],
  ['rdf', RSS],
  ['feed', { entries: ['entry'], links: ['link@href', 'id'] }],
  ['urlset', { entries: ['url'], links: ['loc'] }],
  ['sitemapindex', { entries: ['sitemap'], links: ['loc'] }],
  ['opml', { entries: ['outline'], links: ['@htmlurl', '@url', '@xmlurl'] }],
])

/** These hold an identifier, which counts as the entry's link only if it is an http(s) URL. */
const IDS = ['guid', 'id', '@rdf:about']

export const isKnownRoot = (name: string): boolean => DIALECTS.has(localName(name))

function createDialectHandler({ entries, links }: Dialect, root: string, add: (link?: string) => void): XmlHandler {
  // Only elements with the root's prefix count, which excludes extensions such as `image:loc` and `media:link`. RSS 1.0
  // is the exception: its root and its items are in different namespaces.
  const prefix = root.endsWith(':rdf') ? '' : root.slice(0, -localName(root).length)
  const bases: (string | undefined)[] = []
  let entry: { depth: number; values: Map<string, string> } | undefined
  let text: string | undefined
  const note = (name: string, value = '', base?: string): void => {
    const link = value.trim()
    if (!link || entry?.values.has(name) || (IDS.includes(name) && !hasHttpScheme(link))) return
    entry?.values.set(name, hasHttpScheme(link) ? link : (parseUrl(link, base)?.href ?? link))
  }
  const linkOf = (values: Map<string, string>): string | undefined => links.map((key) => values.get(key)).find(Boolean)
  return {
    open(name, attributes, { length: depth }) {
      const [outer, own] = [bases[depth - 1], attributes['xml:base']]
      bases[depth] = own ? parseUrl(own, outer)?.href : outer
      if (!entry && entries.some((each) => prefix + each === name)) {
        entry = { depth, values: new Map() }
        for (const [key, value] of Object.entries(attributes)) note(`@${key}`, value)
        if (name !== 'outline') return
        // Outlines nest, so each one is handled as soon as it opens. An outline without a link is a folder.
        if (linkOf(entry.values)) add(linkOf(entry.values))
        entry = undefined
      } else if (entry?.depth === depth - 1) {
        const isAlternate = localName(name) === 'link' && (attributes.rel ?? 'alternate') === 'alternate'
        if (isAlternate) note('link@href', attributes.href, bases[depth])
        if (links.some((each) => prefix + each === name) && attributes.ispermalink !== 'false') text = ''
      }
    },
    text(part) {
      if (text !== undefined && text.length <= MAX_URL_LENGTH) text += part
    },
    close(name, { length: depth }) {
      note(localName(name), text, bases[depth])
      text = undefined
      if (entry?.depth !== depth) return
      add(linkOf(entry.values))
      entry = undefined
    },
  }
}

const findLinkAttribute = (attributes: XmlAttributes): string | undefined =>
  Object.entries(attributes).find(([key]) => /^(?:(?!xmlns)\w+:)?(?:href|url|link)$/.test(key))?.[1]

/**
 * Handles other XML, such as Pinboard's or XBEL. It takes `href`, `url` and `link` attributes, and elements whose whole
 * text is a URL.
 */
function createGenericHandler(add: (link: string) => void): XmlHandler {
  const isAuxiliary = (name: string): boolean =>
    /icon|image|cover|thumb|logo|note|desc|comment|schema|namespace/.test(name)
  let text = ''
  return {
    open(name, attributes, path) {
      const link = findLinkAttribute(attributes)?.trim()
      if (link && ![name, ...path.slice(1)].some(isAuxiliary)) add(link)
      text = ''
    },
    text(part) {
      if (text.length <= MAX_URL_LENGTH) text += part
    },
    close(name, path) {
      const link = text.trim()
      if (hasHttpScheme(link) && !/\s/.test(link) && ![name, ...path.slice(1)].some(isAuxiliary)) add(link)
      text = ''
    },
  }
}

/** Yields the links of a feed, a sitemap, OPML or other XML. `root` is the name of the root element. */
export async function* linksInXml(
  text: AsyncIterable<string>,
  root: string,
  list: ListContext,
): AsyncGenerator<string> {
  const found: string[] = []
  const add = (link?: string): void =>
    void (link ? found.push(...keepHttpLink(link, list)) : list.onSkip('without a link'))
  const dialect = DIALECTS.get(localName(root))
  if (localName(root) === 'sitemapindex')
    list.onNotice(`${list.name} lists sitemaps, not pages. Run descry batch on each sitemap to preview its pages.`)
  const isWhole = yield* readXml(
    text,
    list,
    dialect ? createDialectHandler(dialect, root, add) : createGenericHandler(add),
    found,
  )
  if (!isWhole) list.onNotice(truncationNotice(list))
}

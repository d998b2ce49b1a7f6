import { MAX_URL_LENGTH, parseUrl } from '../../../text/links/parse.ts'
import { type BookmarkDetails, detailsIn, joinFolders, type ListEntry, splitSpacedTags, splitTags } from './bookmark.ts'
import { hasHttpScheme, keepHttpLink, type ListContext, reportTruncation } from './context.ts'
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

type AddEntry = (link: string | undefined, details?: BookmarkDetails) => void

function createDialectHandler({ entries, links }: Dialect, root: string, add: AddEntry, baseUrl?: string): XmlHandler {
  // Only elements with the root's prefix count, which excludes extensions such as `image:loc` and `media:link`. RSS 1.0
  // is the exception: its root and its items are in different namespaces.
  const prefix = root.endsWith(':rdf') ? '' : root.slice(0, -localName(root).length)
  const bases: (string | undefined)[] = []
  /** The name of each enclosing outline, by depth. */
  const folders: (string | undefined)[] = []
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
      const [outer, own] = [bases[depth - 1] ?? baseUrl, attributes['xml:base']]
      bases[depth] = own ? parseUrl(own, outer)?.href : outer
      if (!entry && entries.some((each) => prefix + each === name)) {
        entry = { depth, values: new Map() }
        for (const [key, value] of Object.entries(attributes)) note(`@${key}`, value)
        if (name !== 'outline') return
        // Outlines nest, so each one is handled as soon as it opens. An outline without a link is a folder.
        const link = linkOf(entry.values)
        const details = detailsIn(Object.entries(attributes))
        const tags = attributes.category
          ? splitTags(attributes.category).map((tag) => tag.replace(/^\//, ''))
          : details.tags
        folders.length = depth
        if (link) add(link, { ...details, tags, folder: joinFolders(folders) })
        folders.push(details.title)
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
function createGenericHandler(add: AddEntry): XmlHandler {
  const isAuxiliary = (name: string): boolean =>
    /icon|image|cover|thumb|logo|note|desc|comment|schema|namespace/.test(name)
  /** The title of each enclosing XBEL `<folder>`, by depth. */
  const folders: (string | undefined)[] = []
  let text = ''
  return {
    open(name, attributes, path) {
      const link = findLinkAttribute(attributes)?.trim()
      folders.length = path.length
      if (link && ![name, ...path.slice(1)].some(isAuxiliary)) {
        const details = { folder: joinFolders(folders), ...detailsIn(Object.entries(attributes)) }
        add(link, 'extended' in attributes ? { ...details, tags: splitSpacedTags(details.tags) } : details)
      }
      text = ''
    },
    text(part) {
      if (text.length <= MAX_URL_LENGTH) text += part
    },
    close(name, path) {
      const link = text.trim()
      if (name === 'title' && path.at(-1) === 'folder') folders[path.length - 1] = text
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
): AsyncGenerator<ListEntry> {
  const found: ListEntry[] = []
  const isSitemap = localName(root) === 'sitemapindex'
  const add: AddEntry = (written, details) => {
    if (!written) return list.onSkip('without a link')
    for (const link of keepHttpLink(written, list)) found.push({ link, ...details, isSitemap })
  }
  const dialect = DIALECTS.get(localName(root))
  const isWhole = yield* readXml(
    text,
    list,
    dialect ? createDialectHandler(dialect, root, add, list.baseUrl) : createGenericHandler(add),
    found,
  )
  if (!isWhole) reportTruncation(list)
}

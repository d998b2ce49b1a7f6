import type { RawPage } from '../../model/raw.ts'
import type { Resource } from '../../model/resource.ts'
import { collapseWhitespace } from '../../text/clean.ts'
import { Role } from './collect/roles.ts'
import { imageOf } from './metadata/images.ts'
import { itemsAsNodes } from './metadata/microdata.ts'
import { allMetaTags, propertiesOf } from './metadata/open-graph.ts'
import type { Page } from './page.ts'

/** Longer headings and links are left out, because an unclosed one would repeat the rest of the page. */
const MAX_TEXT_BYTES = 4096

export function createRawPage(page: Page, { headers, redirects }: Pick<Resource, 'headers' | 'redirects'>): RawPage {
  const { found } = page
  const linked = (rel: string): string | undefined => page.resolve(page.links(rel)[0]?.href)
  const withUrl = <T>(href: string | undefined, rest: T): (T & { url: string })[] => {
    const url = page.resolve(href)
    return url ? [{ url, ...rest }] : []
  }
  const regionsWith = (role: number): typeof found.regions =>
    found.regions.filter(({ roles, length }) => roles & role && length <= MAX_TEXT_BYTES)

  return {
    title: found.titles.map(collapseWhitespace).find(Boolean),
    lang: found.lang,
    base: page.resolve(found.base && page.base.href),
    meta: allMetaTags(page),
    openGraph: propertiesOf(page, 'og'),
    twitter: propertiesOf(page, 'twitter'),
    jsonLd: found.jsonLd.flatMap((block) => block.values),
    microdata: itemsAsNodes(found.itemProperties).map(({ node }) => node),
    canonical: linked('canonical'),
    amp: linked('amphtml'),
    manifest: linked('manifest'),
    robots: page.meta('robots').join(', ') || undefined,
    icons: found.links
      .filter(({ rels }) => rels.some((rel) => rel.includes('icon')))
      .flatMap(({ href, rels, sizes, type }) => withUrl(href, { rel: rels.join(' '), sizes, mime: type })),
    headings: regionsWith(Role.heading).map(({ tag, text }) => ({ level: Number(tag[1]), text })),
    images: found.images.flatMap((tag) => {
      const { url, ...rest } = imageOf(tag) ?? {}
      return withUrl(url, rest)
    }),
    links: regionsWith(Role.link).flatMap(({ href, text, rel }) => withUrl(href?.value, { text, rel: rel?.value })),
    headers: Object.fromEntries([...headers].filter(([name]) => name !== 'set-cookie')),
    redirects,
  }
}

import type { HeaderLink } from '../../../net/link-header.ts'
import { webUrl } from '../../../text/links/parse.ts'
import type { Page } from '../../html/page.ts'
import type { ResolvedEndpoint } from './endpoint.ts'

const OEMBED_TYPE = /^\s*(?:application|text)\/(json|xml)\+oembed\b/i

/** The first JSON endpoint that the page or its `Link` header names, then the first XML one. */
export function discoverEndpoints(
  url: URL,
  page: Page | undefined,
  headerLinks: readonly HeaderLink[],
): ResolvedEndpoint[] {
  const found = new Map<string, string>()
  const note = ({ type, href }: { type?: string; href: string }, base: URL): void => {
    const format = type && OEMBED_TYPE.exec(type)?.[1]?.toLowerCase()
    const address = format && !found.has(format) && webUrl(href.replaceAll('&amp;', '&'), base)
    if (format && address) found.set(format, address.href)
  }
  if (page) for (const link of page.found.links) note(link, page.base)
  for (const link of headerLinks) note(link, url)
  return (['json', 'xml'] as const).flatMap((format) => {
    const address = found.get(format)
    return address ? { url: address, format, source: 'discovered' as const } : []
  })
}

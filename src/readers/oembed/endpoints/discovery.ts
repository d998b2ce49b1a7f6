import type { HeaderLink } from '../../../net/link-header.ts'
import { webUrl } from '../../../text/links/parse.ts'
import type { Page } from '../../html/page.ts'
import type { ResolvedEndpoint } from './endpoint.ts'

const OEMBED_TYPE = /^\s*(?:application|text)\/(json|xml)\+oembed\b/i

/**
 * Implements oEmbed discovery. Returns the first JSON endpoint that the page or its `Link` header names, followed by
 * the first XML endpoint.
 */
export function discoverEndpoints(
  url: URL,
  page: Page | undefined,
  headerLinks: readonly HeaderLink[],
): ResolvedEndpoint[] {
  const found = new Map<string, string>()
  const collect = ({ type, href }: { type?: string; href: string }, base: URL): void => {
    const format = type && OEMBED_TYPE.exec(type)?.[1]?.toLowerCase()
    const endpointUrl = format && !found.has(format) && webUrl(href.replaceAll('&amp;', '&'), base)
    if (format && endpointUrl) found.set(format, endpointUrl.href)
  }
  if (page) for (const link of page.found.links) collect(link, page.base)
  for (const link of headerLinks) collect(link, url)
  return (['json', 'xml'] as const).flatMap((format) => {
    const endpointUrl = found.get(format)
    return endpointUrl ? { url: endpointUrl, format, source: 'discovered' as const } : []
  })
}

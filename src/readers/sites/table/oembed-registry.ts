import providers from 'oembed-providers' with { type: 'json' }
import type { OEmbedEndpoint } from '../../../model/embeds.ts'
import type { ResolvedEndpoint } from '../../oembed/endpoints/endpoint.ts'
import { hostPatternOf, matchEndpoint } from '../../oembed/endpoints/schemes.ts'
import { domainsOf } from './match.ts'

const REGISTRY: { endpoints: (Partial<OEmbedEndpoint> & { url: string })[] }[] = providers

/**
 * The endpoints, indexed by the fixed part of each scheme's host: `*.youtube.com` is stored under `youtube.com`. A link
 * is then tested against the few schemes of its own domain, and not against every scheme in the registry.
 */
const byDomain = new Map<string, OEmbedEndpoint[]>()
for (const { url, schemes = [], formats } of REGISTRY.flatMap(({ endpoints }) => endpoints)) {
  // WordPress.com refuses a request that does not identify the client in a `for` parameter.
  const endpoint = { url: url.includes('//public-api.wordpress.com/') ? `${url}?for=descry` : url, schemes, formats }
  const domains = schemes.map((scheme) => hostPatternOf(String(scheme))?.replace(/^.*\*[^.]*\.|^www\./, ''))
  for (const domain of new Set(domains)) if (domain) byDomain.set(domain, [...(byDomain.get(domain) ?? []), endpoint])
}

/** Finds a link's endpoint in the provider registry of oembed.com. */
export function findRegistryEndpoint(link: URL): ResolvedEndpoint | undefined {
  return matchEndpoint(
    domainsOf(link).flatMap((domain) => byDomain.get(domain) ?? []),
    link,
    'public',
  )
}

import type { OEmbedEndpoint } from '../../../model/embeds.ts'
import { parseLinkHeader } from '../../../net/link-header.ts'
import { isWebUrl, publicHref, webUrl } from '../../../text/links/parse.ts'
import { discoverEndpoints } from '../../oembed/endpoints/discovery.ts'
import type { ResolvedEndpoint } from '../../oembed/endpoints/endpoint.ts'
import { matchEndpoint } from '../../oembed/endpoints/schemes.ts'
import type { OEmbedResult, OEmbedStatusError } from '../../oembed/request.ts'
import type { Reading } from '../../reading.ts'
import { optionalStep, type Run, wants } from '../../run.ts'
import type { PlatformMatch } from '../table/match.ts'
import { permalinkOf } from '../table/templates.ts'

const FIELDS_PROVIDED = ['embed', 'title', 'authors', 'image', 'description', 'kind'] as const

let registry: typeof import('../table/oembed-registry.ts') | undefined
const loadRequest = (): Promise<typeof import('../../oembed/request.ts')> => import('../../oembed/request.ts')

export const shouldQueryProvider = (run: Run): boolean =>
  run.sideFetcher !== undefined && run.plan.queriesProviders && FIELDS_PROVIDED.some((name) => wants(run, name))

/** Finds the link's oEmbed endpoint in the user's own list, then in the platform table, then in the registry. */
export async function findKnownEndpoint(
  link: URL,
  match: PlatformMatch | undefined,
  own: readonly OEmbedEndpoint[],
  run: Run,
): Promise<ResolvedEndpoint | undefined> {
  if (!shouldQueryProvider(run) || !isWebUrl(link)) return undefined
  const { oembedEndpoint } = run.settings
  if (oembedEndpoint) return { url: oembedEndpoint, resourceUrl: publicHref(link), format: 'json', source: 'own' }
  const plain = (match && webUrl(permalinkOf(match))) ?? link
  const listed = matchEndpoint(own, link, 'own') ?? matchEndpoint(own, plain, 'own')
  if (listed) return listed
  if (match?.entry.oembed) return { url: match.entry.oembed, resourceUrl: plain.href, format: 'json', source: 'public' }
  registry ??= await import('../table/oembed-registry.ts')
  const { findRegistryEndpoint } = registry
  return findRegistryEndpoint(plain) ?? (match && findRegistryEndpoint(link))
}

/** Returns the endpoints that the page links to, except those on a host whose endpoint has already failed. */
export function findDiscoveredEndpoints(
  reading: Reading,
  failed: ResolvedEndpoint | undefined,
  run: Run,
): ResolvedEndpoint[] {
  if (!shouldQueryProvider(run) || !wants(run, 'embed') || reading.wall) return []
  const failedHost = webUrl(failed?.url)?.host
  return discoverEndpoints(reading.url, reading.page, parseLinkHeader(reading.response?.headers.get('link'))).filter(
    ({ url }) => new URL(url).host !== failedHost,
  )
}

/** The result of querying an oEmbed provider. */
export interface ProviderResult {
  answer?: OEmbedResult
  refusal?: OEmbedStatusError
}

/** Starts the request to the first of these endpoints that answers, unless it has been started. */
export function startProviderRequest(
  endpoints: readonly ResolvedEndpoint[],
  run: Run,
): Promise<OEmbedResult> | undefined {
  const { sideFetcher, sideRequests, settings, deadline } = run
  if (!sideFetcher || endpoints.length === 0) return undefined
  return sideRequests.start(JSON.stringify(endpoints), async () =>
    (await loadRequest()).fetchOEmbed(endpoints, sideFetcher, settings, deadline),
  )
}

/** Waits for the provider's answer. If `isOptional` says so, it waits only as long as for any extra. */
export async function queryProvider(
  endpoints: readonly ResolvedEndpoint[],
  run: Run,
  isOptional: () => boolean | Promise<boolean> = () => false,
): Promise<ProviderResult> {
  const request = startProviderRequest(endpoints, run)
  if (!request) return {}
  const { OEmbedStatusError } = await loadRequest()
  const result: ProviderResult = {}
  result.answer = await optionalStep(run, 'oembed', 'No oEmbed reply', () =>
    run.sideRequests.wait(request, isOptional).catch((error: Error) => {
      if (error.cause instanceof OEmbedStatusError) result.refusal = error.cause
      throw error
    }),
  )
  return result
}

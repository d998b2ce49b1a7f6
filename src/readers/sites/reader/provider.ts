import type { OEmbedEndpoint } from '../../../model/embeds.ts'
import { parseLinkHeader } from '../../../net/link-header.ts'
import { isWebUrl, publicHref, webUrl } from '../../../text/links/tidy.ts'
import { discover } from '../../oembed/endpoints/discovery.ts'
import type { Endpoint } from '../../oembed/endpoints/endpoint.ts'
import { endpointAmong } from '../../oembed/endpoints/schemes.ts'
import type { Answer, Refusal } from '../../oembed/request.ts'
import type { Reading } from '../../reading.ts'
import { type Run, sideStep, wants } from '../../run.ts'
import type { Match } from '../table/match.ts'
import { permalinkOf } from '../table/templates.ts'

const FIELDS_PROVIDED = ['embed', 'title', 'authors', 'image', 'description', 'kind'] as const

let registry: Promise<typeof import('../table/registry.ts')> | undefined

export const mayAskProvider = (run: Run): boolean =>
  run.sideFetcher !== undefined &&
  run.settings.embedFrom === 'provider' &&
  FIELDS_PROVIDED.some((name) => wants(run, name))

/** The user's own endpoint for the link, else the table's or the registry's. */
export async function knownEndpoint(
  link: URL,
  match: Match | undefined,
  own: readonly OEmbedEndpoint[],
  run: Run,
): Promise<Endpoint | undefined> {
  if (!mayAskProvider(run) || !isWebUrl(link)) return undefined
  const { oembedEndpoint } = run.settings
  if (oembedEndpoint) return { url: oembedEndpoint, about: publicHref(link), format: 'json', origin: 'own' }
  const plain = (match && webUrl(permalinkOf(match))) ?? link
  const listed = endpointAmong(own, link, 'own') ?? endpointAmong(own, plain, 'own')
  if (listed) return listed
  if (match?.entry.oembed) return { url: match.entry.oembed, about: plain.href, format: 'json', origin: 'public' }
  registry ??= import('../table/registry.ts')
  const { registeredEndpoint } = await registry
  return registeredEndpoint(plain) ?? (match && registeredEndpoint(link))
}

/** What the page names, but for a provider that has failed already. */
export function discoveredEndpoints(reading: Reading, failed: Endpoint | undefined, run: Run): Endpoint[] {
  if (!mayAskProvider(run) || !wants(run, 'embed') || reading.wall) return []
  const failedHost = webUrl(failed?.url)?.host
  return discover(reading.url, reading.page, parseLinkHeader(reading.response?.headers.get('link'))).filter(
    ({ url }) => new URL(url).host !== failedHost,
  )
}

/** What came of asking a provider. */
export interface Outcome {
  answer?: Answer
  refusal?: Refusal
}

export async function askProvider(endpoints: readonly Endpoint[], run: Run): Promise<Outcome> {
  const { sideFetcher, settings, deadline } = run
  if (!sideFetcher || endpoints.length === 0) return {}
  const { ask, Refusal } = await import('../../oembed/request.ts')
  const outcome: Outcome = {}
  outcome.answer = await sideStep(run, 'oembed', 'No oEmbed reply', () =>
    ask(endpoints, sideFetcher, settings, deadline).catch((error: Error) => {
      if (error.cause instanceof Refusal) outcome.refusal = error.cause
      throw error
    }),
  )
  return outcome
}

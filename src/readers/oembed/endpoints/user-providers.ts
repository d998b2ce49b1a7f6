import type { OEmbedEndpoint } from '../../../model/embeds.ts'
import { DescryError } from '../../../model/errors.ts'
import { webUrl } from '../../../text/links/parse.ts'
import { hostPatternOf } from './schemes.ts'

const cache = new WeakMap<object, OEmbedEndpoint[]>()

const isScheme = (scheme: unknown): boolean =>
  scheme instanceof RegExp || (typeof scheme === 'string' && hostPatternOf(scheme) !== undefined)

function findProblem(endpoint: Partial<Record<keyof OEmbedEndpoint, unknown>> | null): string | undefined {
  const { url, schemes, formats = [] } = endpoint ?? {}
  if (typeof url !== 'string' || !webUrl(url)) return '"url" must be the http(s) URL of its endpoint'
  if (!Array.isArray(schemes) || !schemes.every(isScheme)) {
    return '"schemes" must be a list of patterns such as https://example.com/video/*'
  }
  return Array.isArray(formats) ? undefined : '"formats" must be a list such as ["json"]'
}

/** Validates a user's oEmbed providers, and caches the endpoints for that list. `label` names it in error messages. */
export function parseUserProviders(providers: unknown, label: string): OEmbedEndpoint[] {
  if (!Array.isArray(providers)) {
    const message = `${label} must contain a list of providers, such as [{ "url": …, "schemes": […] }]. A module must have the list as its default export.`
    throw new DescryError('invalid_option', message)
  }
  const endpoints =
    cache.get(providers) ??
    providers.flatMap((provider, index) => {
      // In the format of the oembed.com registry, an endpoint that is only for discovery has no schemes.
      const listed = Array.isArray(provider?.endpoints)
        ? provider.endpoints.map((each: object) => ({ schemes: [], ...each }))
        : [provider]
      const problem = listed.map(findProblem).find(Boolean)
      if (!problem) return listed
      const name = provider?.provider_name ? `"${provider.provider_name}"` : `number ${index + 1}`
      throw new DescryError('invalid_option', `In ${label}, the provider ${name} is not valid: ${problem}.`)
    })
  cache.set(providers, endpoints)
  return endpoints
}

import type { Preview } from '../../src/model/preview.ts'

/**
 * `endpoint` is a service's URL, with or without `/v1/preview`. Its query string, which may hold an API key, is kept.
 */
export function previewRoute(endpoint: string, link: string, base: string): URL {
  const route = new URL(endpoint, base)
  route.pathname = `${route.pathname.replace(/\/(?:v1\/preview\/?)?$/, '')}/v1/preview`
  route.searchParams.set('url', link)
  return route
}

/**
 * Fetches a preview, and repeats the request with `embedHost` only if the player needs to know this page's host. All
 * other links therefore share one cached preview across sites.
 */
export async function fetchWithEmbedHost(route: URL, get: (route: URL) => Promise<Preview>): Promise<Preview> {
  const preview = await get(route)
  if (!preview.warnings?.some(({ code }) => code === 'embed_host') || !/^[\w.-]+$/.test(location.hostname))
    return preview
  route.searchParams.set('embedHost', location.hostname)
  return get(route)
}

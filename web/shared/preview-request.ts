import type { Preview } from '../../src/model/preview.ts'

/** `endpoint` is where a service is, with or without `/v1/preview`. Its query, such as a key, is kept. */
export function previewRoute(endpoint: string, link: string, base: string): URL {
  const route = new URL(endpoint, base)
  route.pathname = `${route.pathname.replace(/\/(?:v1\/preview\/?)?$/, '')}/v1/preview`
  route.searchParams.set('url', link)
  return route
}

/** Only a player that must know this page's host is asked for again, so other links share one cached preview. */
export async function fetchWithEmbedHost(route: URL, get: (route: URL) => Promise<Preview>): Promise<Preview> {
  const preview = await get(route)
  if (!preview.warnings?.some(({ code }) => code === 'embed_host') || !/^[\w.-]+$/.test(location.hostname))
    return preview
  route.searchParams.set('embedHost', location.hostname)
  return get(route)
}

import type { Settings } from '../../model/options/index.ts'

const fetchIds = new WeakMap<object, number>()
let lastFetchId = 0

function idOf(fetch: object): number {
  if (!fetchIds.has(fetch)) fetchIds.set(fetch, ++lastFetchId)
  return fetchIds.get(fetch) as number
}

/** These headers choose between representations, and say nothing about who is asking. */
const CONTENT_NEGOTIATION = /^accept(?:-|$)/

/**
 * Returns a key for who a host sees as the sender of a request. A host may limit or refuse one client and serve
 * another, so backoff and cached responses are stored for each client separately.
 */
export function clientIdentity({ fetch, proxy }: Settings, headers: Record<string, string>): string {
  const identifying = Object.entries(headers).filter(([name]) => !CONTENT_NEGOTIATION.test(name))
  return JSON.stringify([fetch && idOf(fetch), proxy || undefined, identifying.sort()])
}

import { hasCode } from '../../../model/errors.ts'
import type { ResolvedEndpoint } from '../../oembed/endpoints/endpoint.ts'
import type { Reading } from '../../reading.ts'
import type { Run } from '../../run.ts'
import { loadPlatformTable, loadUserEndpoints } from '../table/load.ts'
import { matchLink, type PlatformMatch } from '../table/match.ts'
import { isBuiltInHost } from '../table/table.ts'
import { findKnownEndpoint, type ProviderResult, queryProvider, startProviderRequest } from './provider.ts'

/** What is known about a link before its page is read. */
export interface LinkLookup extends ProviderResult {
  match?: PlatformMatch
  endpoint?: ResolvedEndpoint
}

export async function findPlatformMatch(url: URL, run: Run): Promise<PlatformMatch | undefined> {
  const mayMatch = run.settings.platforms !== undefined || isBuiltInHost(url)
  return mayMatch ? matchLink(await loadPlatformTable(run), url) : undefined
}

/** Finds the link's oEmbed endpoint and starts the request to it, without waiting for the answer. */
export async function lookUp(url: URL, match: PlatformMatch | undefined, run: Run): Promise<LinkLookup> {
  const endpoint = await findKnownEndpoint(url, match, await loadUserEndpoints(run), run)
  if (endpoint) void startProviderRequest([endpoint], run)
  return { match, endpoint }
}

export async function withAnswer(
  lookup: LinkLookup,
  run: Run,
  isOptional?: () => Promise<boolean>,
): Promise<LinkLookup> {
  return lookup.endpoint ? { ...lookup, ...(await queryProvider([lookup.endpoint], run, isOptional)) } : lookup
}

/** Looks up the link's redirects. A short link reveals its target only there, and the last hop may be a login page. */
export async function lookUpRedirects(reading: Reading, first: LinkLookup, run: Run): Promise<LinkLookup> {
  const hops = (reading.response?.redirects ?? []).slice(1).map(({ url }) => new URL(url))
  if (reading.url.href !== run.link.href) hops.push(reading.url)
  for (const hop of hops.reverse()) {
    const match = await findPlatformMatch(hop, run)
    // A link that already matched may change only its id, as a renamed repository does, or its kind on the same site.
    if (!match || (first.match && !isSameResource(first.match, match))) continue
    if (first.match?.key === match.key && first.match.values.id === match.values.id) return first
    return first.answer ? { ...first, match } : lookUp(hop, match, run)
  }
  const isSettled = first.match || first.answer || hops.length === 0 || first.endpoint
  return isSettled ? first : lookUp(reading.url, undefined, run)
}

/** For example, a GitHub issue URL redirects to the pull request with the same number. */
const isSameResource = (one: PlatformMatch, other: PlatformMatch): boolean =>
  one.key === other.key || (one.entry.name === other.entry.name && one.values.id === other.values.id)

/** Whether another source may substitute for a page that failed with this error. */
export const isRecoverable = (error: unknown, run: Run): boolean =>
  run.plan.usesSites && hasCode(error, 'http_status', 'network', 'timeout', 'too_many_redirects')

export const isGoneError = (error: unknown): boolean =>
  hasCode(error, 'http_status') && (error.status === 404 || error.status === 410)

export const isForbidden = (error: unknown): boolean => hasCode(error, 'http_status') && error.status === 403

/** Returns what the platform table or a provider knows about a link that could not be read. */
export async function lookUpAfterFailure(
  error: unknown,
  first: LinkLookup,
  run: Run,
): Promise<(LinkLookup & { url: URL }) | undefined> {
  const isGone = isGoneError(error)
  // A short link may have led to a platform, which then redirected to a login page that refused.
  const trail = first.match || first.answer || isGone ? [] : (run.fetcher?.linkRedirects ?? [])
  const behind = (await Promise.all(trail.map((hop) => findPlatformMatch(hop, run)))).findLast(Boolean)
  const known = behind ? await withAnswer(await lookUp(behind.url, behind, run), run) : first
  return known.answer || (known.match && !isGone) ? { ...known, url: behind?.url ?? run.link } : undefined
}

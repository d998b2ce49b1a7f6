import type { Claim } from '../../../model/claim.ts'
import { hasCode, messageOf } from '../../../model/errors.ts'
import type { Endpoint } from '../../oembed/endpoints/endpoint.ts'
import type { Answer } from '../../oembed/request.ts'
import { signInBehind } from '../../read.ts'
import type { Inquiry } from '../../reader.ts'
import type { Reading } from '../../reading.ts'
import { unread, withClaims } from '../../reading.ts'
import type { Run } from '../../run.ts'
import { sideStep } from '../../run.ts'
import { isBuiltInHost, siteWithKey } from '../table/built-in.ts'
import type { Match } from '../table/match.ts'
import { matchLink, type PlatformTable } from '../table/match.ts'
import { platformTable, providerList } from '../table/user-lists.ts'
import { embedClaims } from './claims.ts'
import { askProvider, discoveredEndpoints, knownEndpoint } from './provider.ts'

/** What is known of a link before any page is read. */
interface Lookup {
  match?: Match
  endpoint?: Endpoint
  answer?: Answer
}

/** The table is checked on first use, which a link to any other site need not wait for. */
const tableFor = async (url: URL, run: Run): Promise<PlatformTable> =>
  run.settings.platforms !== undefined || isBuiltInHost(url) ? platformTable(run) : { platforms: {} }

const matchOf = async (url: URL, run: Run): Promise<Match | undefined> => matchLink(await tableFor(url, run), url)

async function lookUp(url: URL, match: Match | undefined, run: Run): Promise<Lookup> {
  const endpoint = await knownEndpoint(url, match, await providerList(run), run)
  return { match, endpoint, answer: await askProvider(endpoint ? [endpoint] : [], run) }
}

/** A short link shows what it stands for only in its redirects, and the last of them may be a login page. */
async function lookUpRedirects(reading: Reading, first: Lookup, run: Run): Promise<Lookup> {
  const hops = (reading.response?.redirects ?? []).slice(1).map(({ url }) => new URL(url))
  if (reading.url.href !== run.link.href) hops.push(reading.url)
  for (const hop of hops.reverse()) {
    const match = await matchOf(hop, run)
    // A link that has an entry changes only its id, as that of a renamed repository does.
    if (!match || (first.match && first.match.key !== match.key)) continue
    if (first.match?.values.id === match.values.id) return first
    return first.answer ? { ...first, match } : lookUp(hop, match, run)
  }
  const isSettled = first.match || first.answer || hops.length === 0 || first.endpoint
  return isSettled ? first : lookUp(reading.url, undefined, run)
}

/** What stands in for a page that could not be read, if anything can. */
async function lookUpInstead(error: unknown, first: Lookup, run: Run): Promise<(Lookup & { url: URL }) | undefined> {
  const mayRescue = run.settings.embedFrom !== 'page'
  if (!mayRescue || !hasCode(error, 'http_status', 'network', 'timeout', 'too_many_redirects')) return undefined
  const isGone = error.status === 404 || error.status === 410
  // A short link may have led to a platform, and that to a login page which refused.
  const trail = first.match || first.answer || isGone ? [] : (run.fetcher?.trailOfLink ?? [])
  const behind = (await Promise.all(trail.map((hop) => matchOf(hop, run)))).findLast(Boolean)
  const known = behind ? await lookUp(behind.url, behind, run) : first
  return known.answer || (known.match && !isGone) ? { ...known, url: behind?.url ?? run.link } : undefined
}

/** What the site's file finds by code. Its failure costs the preview only that. */
async function siteClaims(match: Match, reading: Reading, run: Run): Promise<Claim[]> {
  const site = siteWithKey(match.key)
  const read = async (): Promise<Claim[] | undefined> => site?.read?.(match, reading, run)
  return (await sideStep(run, 'site', `${match.entry.name} was not read`, read)) ?? []
}

export async function inquire(run: Run): Promise<Inquiry> {
  const [match] = await Promise.all([matchOf(run.link, run), providerList(run)])
  const isFromUrlAlone = match && run.fetcher && run.settings.embedFrom === 'url'
  // No request means none for an icon either.
  if (isFromUrlAlone) run.sideFetcher = undefined
  let first: Lookup = { match }

  return {
    answer: () => (isFromUrlAlone ? unread(run.link) : undefined),
    async meanwhile() {
      first = await lookUp(run.link, match, run)
    },
    async rescue(error) {
      const instead = await lookUpInstead(error, first, run)
      first = instead ?? first
      // On any other site, a refusal is the caller's to see: it may be mended with credentials.
      const signIn = signInBehind(error)
      if (signIn && (instead || isBuiltInHost(signIn.url))) return signIn
      if (!instead) return undefined
      run.warnings.push({ code: 'page', message: `The preview was made without the page: ${messageOf(error)}` })
      return unread(instead.url)
    },
    async read(reading) {
      // The live site's player and provider know nothing of an archived copy.
      if (reading.claims.some(({ extras }) => extras?.archive)) return reading
      const known = await lookUpRedirects(reading, first, run)
      const answer = known.answer ?? (await askProvider(discoveredEndpoints(reading, known.endpoint, run), run))
      const own = known.match ? await siteClaims(known.match, reading, run) : []
      return withClaims(reading, [...own, ...embedClaims(reading, known.match, answer, run)])
    },
  }
}

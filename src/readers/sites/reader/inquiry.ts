import { hasCode, messageOf } from '../../../model/errors.ts'
import type { Endpoint } from '../../oembed/endpoints/endpoint.ts'
import type { Answer } from '../../oembed/request.ts'
import type { Reading, Run } from '../../run.ts'
import { isBuiltInHost } from '../table/built-in.ts'
import { type Match, matchLink, type PlatformTable } from '../table/match.ts'
import { platformTable, providerList } from '../table/user-lists.ts'
import { embedClaims } from './claims.ts'
import { askProvider, discoveredEndpoints, knownEndpoint } from './provider.ts'

/** What is known of a link before any page is read. */
interface Lookup {
  match?: Match
  endpoint?: Endpoint
  answer?: Answer
}

const unread = (url: URL): Reading => ({ url, mime: 'text/html', claims: [] })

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

/** What stands in for a page that could not be read. Throws `error` if nothing can. */
async function rescued(error: unknown, first: Lookup, run: Run): Promise<Reading> {
  run.settings.signal?.throwIfAborted()
  const mayRescue = run.settings.embedFrom !== 'page'
  if (!mayRescue || !hasCode(error, 'http_status', 'network', 'timeout', 'too_many_redirects')) throw error
  const isGone = error.status === 404 || error.status === 410
  // A short link may have led to a platform, and that to a login page which refused.
  const trail = first.match || first.answer || isGone ? [] : (run.fetcher?.trailOfLink ?? [])
  const behind = (await Promise.all(trail.map((hop) => matchOf(hop, run)))).findLast(Boolean)
  const { match, answer } = behind ? await lookUp(behind.url, behind, run) : first
  if (!answer && (isGone || !match)) throw error
  run.warnings.push({ code: 'page', message: `The preview was made without the page: ${messageOf(error)}` })
  const reading = unread(behind?.url ?? run.link)
  return { ...reading, claims: embedClaims(reading, match, answer, run) }
}

/** Reads a link with its known provider asked side by side. `asArchive` gives a memento's reading. */
export async function readWithPlatform(
  load: () => Promise<Reading>,
  asArchive: (reading: Reading) => Promise<Reading | undefined>,
  run: Run,
): Promise<Reading> {
  const [match] = await Promise.all([matchOf(run.link, run), providerList(run)])
  if (match && run.fetcher && run.settings.embedFrom === 'url') {
    // No request means none for an icon either.
    run.sideFetcher = undefined
    return { ...unread(run.link), claims: embedClaims(unread(run.link), match, undefined, run) }
  }

  const [loaded, asked] = await Promise.allSettled([load(), lookUp(run.link, match, run)])
  if (asked.status === 'rejected') throw asked.reason
  if (loaded.status === 'rejected') return rescued(loaded.reason, asked.value, run)
  const reading = loaded.value
  const archive = await asArchive(reading)
  if (archive) return archive

  const known = await lookUpRedirects(reading, asked.value, run)
  const answer = known.answer ?? (await askProvider(discoveredEndpoints(reading, known.endpoint, run), run))
  return { ...reading, claims: [...reading.claims, ...embedClaims(reading, known.match, answer, run)] }
}

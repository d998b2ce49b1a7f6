import { messageOf } from '../../../model/errors.ts'
import { unwrapLink } from '../../../text/links/wrappers.ts'
import { findUrlBehindWall } from '../../html/walls/page-url.ts'
import type { ReaderHooks } from '../../reader.ts'
import { emptyReading, type Reading, withClaims } from '../../reading.ts'
import type { Run } from '../../run.ts'
import { loadUserEndpoints } from '../table/load.ts'
import { isBuiltInHost, mayBeKnownSite } from '../table/table.ts'
import { embedClaims, givesCard, playerCardClaims } from './claims.ts'
import { withPageValues } from './entry-claims.ts'
import {
  findPlatformMatch,
  isForbidden,
  isGoneError,
  isRecoverable,
  type LinkLookup,
  lookUp,
  lookUpAfterFailure,
  lookUpRedirects,
  withAnswer,
} from './look-up.ts'
import { findDiscoveredEndpoints, queryProvider, startProviderRequest } from './provider.ts'
import type { SiteReader } from './site-reader.ts'

export { findPlatformMatch }

export async function createSiteHooks(run: Run): Promise<ReaderHooks> {
  const { link, settings, plan } = run
  const [match] = await Promise.all([findPlatformMatch(link, run), loadUserEndpoints(run)])
  const isFromUrlAlone = match && run.fetcher && plan.skipsKnownPages
  let ofLink: Promise<LinkLookup> | undefined
  const lookUpLink = (): Promise<LinkLookup> => (ofLink ??= lookUp(link, match, run))
  /** The lookup with its answer, if the page could not be read. */
  let afterFailure: LinkLookup | undefined
  let reader: SiteReader | undefined

  /** The sites' code is loaded only for a link that may belong to one of them. */
  async function siteReaderFor(...urls: (URL | undefined)[]): Promise<SiteReader | undefined> {
    const isWanted = settings.builtInPlatforms && plan.usesSites
    if (!isWanted || !urls.some((url) => url && mayBeKnownSite(url))) return undefined
    reader ??= new (await import('./site-reader.ts')).SiteReader(run)
    return reader
  }

  /** Returns the URL to preview if a link that is not in the table belongs to a built-in site and can have a card. */
  async function urlOnKnownSite(error: unknown): Promise<URL | undefined> {
    // A redirector such as google.com/url does not make its target a known site.
    const trail = [link, ...(run.fetcher?.linkRedirects ?? [])].filter((url) => !unwrapLink(url))
    const url = findUrlBehindWall(trail.at(-1) ?? link, trail.slice(0, -1))
    const site = await siteReaderFor(...trail)
    return site && ((isForbidden(error) && trail.some(isBuiltInHost)) || (await site.canDescribe(url)))
      ? url
      : undefined
  }

  return {
    resolve: () => (isFromUrlAlone ? emptyReading(link) : undefined),
    async prefetch() {
      await lookUpLink()
    },
    async anticipate(soFar) {
      const first = await lookUpLink()
      const found = first.endpoint ? first : await lookUpRedirects(soFar, first, run)
      if (!found.endpoint) void startProviderRequest(findDiscoveredEndpoints(soFar, undefined, run), run)
      if (plan.queriesApiForFacts && soFar.page) (await siteReaderFor(soFar.url, link))?.anticipate(soFar, found.match)
    },
    async recover({ error, loginWall }) {
      const first = await withAnswer(await lookUpLink(), run)
      const substitute = isRecoverable(error, run) ? await lookUpAfterFailure(error, first, run) : undefined
      afterFailure = substitute ?? first
      // On an unknown site the caller gets the error, because credentials may fix it.
      if (loginWall && (substitute || isBuiltInHost(loginWall.url))) return loginWall
      const url =
        substitute?.url ?? (isRecoverable(error, run) && !isGoneError(error) ? await urlOnKnownSite(error) : undefined)
      if (!url) return undefined
      const message = `The preview was made without the page: ${messageOf(error)}`
      run.warnings.push({ code: 'page', message, leaves: 'blocked', cause: error })
      return { ...emptyReading(url), wall: isForbidden(error) ? 'bot' : undefined }
    },
    async read(reading): Promise<Reading> {
      // The live site's player and provider know nothing of an archived copy.
      if (reading.claims.some(({ extras }) => extras?.archive)) return reading
      const isOptional = async (): Promise<boolean> => {
        const site = await siteReaderFor(reading.url, link)
        return !plan.needsProvider && givesCard(withClaims(reading, site?.hintsFor(reading, match) ?? []), run)
      }
      const first = afterFailure ?? (await withAnswer(await lookUpLink(), run, isOptional))
      const last = await lookUpRedirects(reading, first, run)
      const found = last.endpoint === first.endpoint ? last : await withAnswer(last, run, isOptional)
      const { answer } = found.answer
        ? found
        : await queryProvider(findDiscoveredEndpoints(reading, found.endpoint, run), run, isOptional)
      const known = { ...found, answer, match: found.match && withPageValues(found.match, reading.page) }
      const site = await siteReaderFor(reading.url, known.match?.url, link)
      const described = answer ? { ...reading, hasProviderData: true } : reading
      const result = site
        ? await site.read(described, known)
        : withClaims(described, embedClaims(described, known, run))
      return plan.prefersFrames ? withClaims(result, playerCardClaims(result, run)) : result
    },
  }
}

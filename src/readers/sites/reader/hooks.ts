import { messageOf } from '../../../model/errors.ts'
import type { ReaderHooks } from '../../reader.ts'
import { emptyReading, type Reading, withClaims } from '../../reading.ts'
import type { Run } from '../../run.ts'
import { loadUserEndpoints } from '../table/load.ts'
import { isBuiltInHost, mayBeKnownSite } from '../table/table.ts'
import { embedClaims } from './claims.ts'
import { withPageValues } from './entry-claims.ts'
import {
  findPlatformMatch,
  isGoneError,
  isRecoverable,
  type LinkLookup,
  lookUp,
  lookUpAfterFailure,
  lookUpRedirects,
} from './look-up.ts'
import { findDiscoveredEndpoints, queryProvider } from './provider.ts'
import type { SiteReader } from './site-reader.ts'

export { findPlatformMatch }

export async function createSiteHooks(run: Run): Promise<ReaderHooks> {
  const { link, settings, plan } = run
  const [match] = await Promise.all([findPlatformMatch(link, run), loadUserEndpoints(run)])
  const isFromUrlAlone = match && run.fetcher && plan.skipsKnownPages
  let first: LinkLookup = { match }
  let reader: SiteReader | undefined

  /** The sites' code is loaded only for a link that may belong to one of them. */
  async function siteReaderFor(...urls: (URL | undefined)[]): Promise<SiteReader | undefined> {
    const isWanted = settings.builtInPlatforms && plan.usesSites
    if (!isWanted || !urls.some((url) => url && mayBeKnownSite(url))) return undefined
    reader ??= new (await import('./site-reader.ts')).SiteReader(run)
    return reader
  }

  /** Returns the link's last URL if the site's API has described it. */
  async function urlDescribedByApi(): Promise<URL | undefined> {
    const last = run.fetcher?.linkRedirects.at(-1) ?? link
    return (await (await siteReaderFor(link, last))?.canRecoverFromApi(last)) ? last : undefined
  }

  return {
    resolve: () => (isFromUrlAlone ? emptyReading(link) : undefined),
    async prefetch() {
      first = await lookUp(link, match, run)
    },
    async recover({ error, loginWall }) {
      const substitute = isRecoverable(error, run) ? await lookUpAfterFailure(error, first, run) : undefined
      first = substitute ?? first
      // On an unknown site the caller gets the error, because credentials may fix it.
      if (loginWall && (substitute || isBuiltInHost(loginWall.url))) return loginWall
      const url =
        substitute?.url ?? (isRecoverable(error, run) && !isGoneError(error) ? await urlDescribedByApi() : undefined)
      if (!url) return undefined
      const message = `The preview was made without the page: ${messageOf(error)}`
      run.warnings.push({ code: 'page', message, leaves: 'blocked', cause: error })
      return emptyReading(url)
    },
    async read(reading): Promise<Reading> {
      // The live site's player and provider know nothing of an archived copy.
      if (reading.claims.some(({ extras }) => extras?.archive)) return reading
      const found = await lookUpRedirects(reading, first, run)
      const { answer } = found.answer
        ? found
        : await queryProvider(findDiscoveredEndpoints(reading, found.endpoint, run), run)
      const known = { ...found, answer, match: found.match && withPageValues(found.match, reading.page) }
      const site = await siteReaderFor(reading.url, known.match?.url, link)
      const described = answer ? { ...reading, hasProviderData: true } : reading
      return site ? site.read(described, known) : withClaims(described, embedClaims(described, known, run))
    },
  }
}

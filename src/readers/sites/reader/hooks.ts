import { messageOf } from '../../../model/errors.ts'
import { signInBehind } from '../../read.ts'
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

export async function createSiteHooks(run: Run): Promise<ReaderHooks> {
  const { link, settings } = run
  const [match] = await Promise.all([findPlatformMatch(link, run), loadUserEndpoints(run)])
  const isFromUrlAlone = match && run.fetcher && settings.embedFrom === 'url'
  // No request means none for an icon either.
  if (isFromUrlAlone) run.sideFetcher = undefined
  let first: LinkLookup = { match }
  let reader: SiteReader | undefined

  /** The sites' code is loaded only for a link that it may know. */
  async function siteReaderFor(...urls: (URL | undefined)[]): Promise<SiteReader | undefined> {
    const isWanted = settings.builtInPlatforms && settings.embedFrom !== 'page'
    if (!isWanted || !urls.some((url) => url && mayBeKnownSite(url))) return undefined
    reader ??= new (await import('./site-reader.ts')).SiteReader(run)
    return reader
  }

  /** The link, where its site's API has answered for it. */
  async function answeredByApi(): Promise<URL | undefined> {
    const last = run.fetcher?.linkRedirects.at(-1) ?? link
    return (await (await siteReaderFor(link, last))?.canRecoverFromApi(last)) ? last : undefined
  }

  return {
    resolve: () => (isFromUrlAlone ? emptyReading(link) : undefined),
    async prefetch() {
      first = await lookUp(link, match, run)
    },
    async recover(error) {
      const instead = isRecoverable(error, run) ? await lookUpAfterFailure(error, first, run) : undefined
      first = instead ?? first
      // On any other site, a refusal is the caller's to see: it may be mended with credentials.
      const signIn = signInBehind(error)
      if (signIn && (instead || isBuiltInHost(signIn.url))) return signIn
      const url = instead?.url ?? (isRecoverable(error, run) && !isGoneError(error) ? await answeredByApi() : undefined)
      if (!url) return undefined
      run.warnings.push({ code: 'page', message: `The preview was made without the page: ${messageOf(error)}` })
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
      return site ? site.read(reading, known) : withClaims(reading, embedClaims(reading, known, run))
    },
  }
}

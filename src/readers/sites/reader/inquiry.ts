import { messageOf } from '../../../model/errors.ts'
import { signInBehind } from '../../read.ts'
import type { Inquiry } from '../../reader.ts'
import { type Reading, unread, withClaims } from '../../reading.ts'
import type { Run } from '../../run.ts'
import { isBuiltInHost, mayBeKnownSite } from '../table/table.ts'
import { providerList } from '../table/user-lists.ts'
import { embedClaims } from './claims.ts'
import { withPageValues } from './entry-claims.ts'
import { type Lookup, lookUp, lookUpInstead, lookUpRedirects, matchOf, mayStandIn, saysGone } from './look-up.ts'
import { askProvider, discoveredEndpoints } from './provider.ts'
import type { SiteReader } from './site-reader.ts'

export async function inquire(run: Run): Promise<Inquiry> {
  const { link, settings } = run
  const [match] = await Promise.all([matchOf(link, run), providerList(run)])
  const isFromUrlAlone = match && run.fetcher && settings.embedFrom === 'url'
  // No request means none for an icon either.
  if (isFromUrlAlone) run.sideFetcher = undefined
  let first: Lookup = { match }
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
    const last = run.fetcher?.trailOfLink.at(-1) ?? link
    return (await (await siteReaderFor(link, last))?.standsInFor(last)) ? last : undefined
  }

  return {
    answer: () => (isFromUrlAlone ? unread(link) : undefined),
    async meanwhile() {
      first = await lookUp(link, match, run)
    },
    async rescue(error) {
      const instead = mayStandIn(error, run) ? await lookUpInstead(error, first, run) : undefined
      first = instead ?? first
      // On any other site, a refusal is the caller's to see: it may be mended with credentials.
      const signIn = signInBehind(error)
      if (signIn && (instead || isBuiltInHost(signIn.url))) return signIn
      const url = instead?.url ?? (mayStandIn(error, run) && !saysGone(error) ? await answeredByApi() : undefined)
      if (!url) return undefined
      run.warnings.push({ code: 'page', message: `The preview was made without the page: ${messageOf(error)}` })
      return unread(url)
    },
    async read(reading): Promise<Reading> {
      // The live site's player and provider know nothing of an archived copy.
      if (reading.claims.some(({ extras }) => extras?.archive)) return reading
      const found = await lookUpRedirects(reading, first, run)
      const { answer } = found.answer
        ? found
        : await askProvider(discoveredEndpoints(reading, found.endpoint, run), run)
      const known = { ...found, answer, match: found.match && withPageValues(found.match, reading.page) }
      const site = await siteReaderFor(reading.url, known.match?.url, link)
      return site ? site.read(reading, known) : withClaims(reading, embedClaims(reading, known, run))
    },
  }
}

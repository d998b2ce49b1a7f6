import type { Claim, SiteHints } from '../../../model/claim.ts'
import { type FactValues, factsOf } from '../../../model/facts.ts'
import type { FieldName } from '../../../model/preview.ts'
import { createFrameEmbed } from '../../oembed/frame.ts'
import { bestCandidate, type Reading, withClaims } from '../../reading.ts'
import { optionalStep, type Run } from '../../run.ts'
import type { PlatformMatch } from '../table/match.ts'
import type { SiteData } from '../table/site.ts'
import { embedClaims, hasOwnTitle, type LinkInfo } from './claims.ts'
import { preferredClaim } from './entry-claims.ts'
import type { ProviderResult } from './provider.ts'
import { shareLinkClaims, siteDataClaims, siteWideClaims } from './site-claims.ts'
import { type MatchedSite, matchSite } from './site-context.ts'

const ANY = /^/
const hintClaim = (hints: SiteHints): Claim => ({ source: 'site', rank: 'preferred', values: {}, hints })
const SHELL = hintClaim({ placeholders: { description: ANY }, neverGuessed: ['authors', 'published', 'description'] })
const NO_PLAYER = hintClaim({ placeholders: { embed: ANY, video: ANY } })

/** Runs the code of the site that a link belongs to, first on the page and then on the site's API. */
export class SiteReader {
  readonly #run: Run
  #apiData: Promise<SiteData | undefined> | undefined

  constructor(run: Run) {
    this.#run = run
  }

  /** Whether a link whose page at `url` could not be read is a share link, or is described by the site's API. */
  async canDescribe(url: URL): Promise<boolean> {
    return shareLinkClaims(url).length > 0 || (await this.#queryApi(matchSite({ url })))?.title !== undefined
  }

  /** Starts the request to the API, for a preview that needs it whatever the rest of the page says. */
  anticipate(soFar: Reading, match: PlatformMatch | undefined): void {
    this.#startApiRequest(matchSite(soFar, match))
  }

  /** Returns the claims that mark the site's placeholders, without reading the page. */
  hintsFor(reading: Reading, match: PlatformMatch | undefined): Claim[] {
    const matched = matchSite(reading, match)
    return matched ? siteWideClaims(matched) : []
  }

  async read(reading: Reading, known: LinkInfo & ProviderResult): Promise<Reading> {
    const run = this.#run
    const isPage = reading.mime.includes('html') && !reading.isGone
    const matched = isPage ? matchSite(reading, known.match) : undefined
    const pageData = await this.#readPage(matched, known)
    const embed = pageData?.frame && createFrameEmbed(pageData.frame, run.settings)
    const pageClaims = [...siteDataClaims(pageData, 'site'), ...(matched ? siteWideClaims(matched) : [])]
    if (embed) pageClaims.push({ source: 'site', rank: 'preferred', values: { embed } })

    const tableClaims = known.match ? [preferredClaim(known.match, run.settings, reading.page)] : []
    const lacksTitle = !reading.page || !hasOwnTitle(withClaims(reading, [...pageClaims, ...tableClaims]), run)
    const apiData = isPage && (lacksTitle || run.plan.queriesApiForFacts) ? await this.#queryApi(matched) : undefined

    const isShell =
      matched && lacksTitle && bestCandidate('title', withClaims(reading, pageClaims), run)?.source === 'url'
    if (isShell && reading.page && matched.site.servesTransientShell && !known.answer && !apiData) {
      const message = `${matched.site.name} served an empty page. Try again later.`
      run.warnings.push({ code: 'page', message, leaves: 'blocked', isTransient: true })
    }
    const match = known.match && {
      ...known.match,
      values: { ...known.match.values, ...pageData?.params, ...apiData?.params },
    }
    const hasNoPlayer = known.refusal && matched?.site.isPlayerUnavailable?.(known.refusal, matched.context)
    // Facts can stand anywhere on the page, so the site's code reads them from all of it.
    const wholePage = matched && reading.unsettled?.fields.includes('facts') && reading.unsettled.page
    const factData = wholePage
      ? await this.#readPage(matchSite({ ...reading, page: wholePage }, known.match))
      : pageData
    const apiClaims = siteDataClaims(apiData, 'api')
    const withSite = withClaims(apiData ? { ...reading, hasProviderData: true } : reading, [
      ...this.#factClaims(reading, apiData?.facts, factData?.facts),
      ...(lacksTitle ? apiClaims : []),
      ...pageClaims,
      ...(isShell && matched.context.key ? [SHELL] : []),
      ...(hasNoPlayer ? [NO_PLAYER] : []),
    ])
    const result = withClaims(withSite, embedClaims(withSite, { match, answer: known.answer, hasNoPlayer }, run))
    if (!lacksTitle) return withClaims(result, this.#forMissingFields(apiClaims, result))
    return isPage ? withClaims(result, shareLinkClaims(reading.url)) : result
  }

  #readPage(matched: MatchedSite | undefined, { answer }: ProviderResult = {}): Promise<SiteData | undefined> {
    const read = async (): Promise<SiteData | undefined> => matched?.site.read?.(matched.context, answer)
    return optionalStep(this.#run, 'site', `${matched?.site.name} was not read`, read)
  }

  /**
   * An API that was queried only for facts may fill empty fields, but must not change what the preview already says.
   * The post is the exception, because only the API knows its avatar and its quote.
   */
  #forMissingFields(claims: Claim[], reading: Reading): Claim[] {
    const isMissing = ([name]: [string, unknown]): boolean =>
      name === 'post' || !bestCandidate(name as FieldName, reading, this.#run)
    return claims.map((claim) => ({
      ...claim,
      values: Object.fromEntries(Object.entries(claim.values).filter(isMissing)),
    }))
  }

  /** Merges the facts of the API, of the site's code and of the page's tags, in that order. */
  #factClaims(reading: Reading, apiValues: FactValues = {}, siteValues: FactValues = {}): Claim[] {
    const [apiFacts, siteFacts] = [factsOf(apiValues), factsOf(siteValues)]
    if (apiFacts.length + siteFacts.length === 0) return []
    const facts = [...apiFacts, ...siteFacts, ...(bestCandidate('facts', reading, this.#run)?.value ?? [])]
    return [{ source: apiFacts.length > 0 ? 'api' : 'site', rank: 'preferred', values: { facts } }]
  }

  /** Waits for the API. A failure is reported only once. */
  #queryApi(matched: MatchedSite | undefined): Promise<SiteData | undefined> | undefined {
    const started = this.#startApiRequest(matched)
    if (!started) return undefined
    this.#apiData ??= optionalStep(this.#run, 'api', `No reply from the API of ${started.name}`, () => started.request)
    return this.#apiData
  }

  /** Asks the API of the page's site. If that has none, the link's site may: a DOI redirects to a publisher. */
  #startApiRequest(
    matched: MatchedSite | undefined,
  ): { name: string; request: Promise<SiteData | undefined> } | undefined {
    const run = this.#run
    const target = matched?.site.api ? matched : matchSite({ url: run.link })
    const { sideFetcher, sideRequests } = run
    if (!target?.site.api || !sideFetcher || !run.plan.queriesProviders) return undefined
    const { api, name } = target.site
    const send = async (): Promise<SiteData | undefined> =>
      (await import('./api.ts')).querySiteApi(api, target.context, sideFetcher, run)
    return { name, request: this.#apiData ?? sideRequests.start(`api ${target.context.url}`, send) }
  }
}

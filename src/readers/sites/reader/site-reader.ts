import type { Claim, SiteHints } from '../../../model/claim.ts'
import { type FactValues, factsOf } from '../../../model/facts.ts'
import { createFrameEmbed } from '../../oembed/frame.ts'
import { bestCandidate, type Reading, withClaims } from '../../reading.ts'
import { optionalStep, type Run } from '../../run.ts'
import type { SiteData } from '../table/site.ts'
import { embedClaims, hasOwnTitle, type LinkInfo } from './claims.ts'
import { preferredClaim } from './entry-claims.ts'
import type { ProviderResult } from './provider.ts'
import { siteDataClaims, siteWideClaims } from './site-claims.ts'
import { type MatchedSite, matchSite } from './site-context.ts'

const ANY = /^/
const doubting = (doubts: SiteHints): Claim => ({ source: 'site', rank: 'preferred', values: {}, hints: doubts })
const SHELL = doubting({ placeholders: { description: ANY }, neverGuessed: ['authors', 'published', 'description'] })
const NO_PLAYER = doubting({ placeholders: { embed: ANY, video: ANY } })

/** Runs the code of the site that one link is on: first on the page, then on its API. */
export class SiteReader {
  readonly #run: Run
  #asked: Promise<SiteData | undefined> | undefined

  constructor(run: Run) {
    this.#run = run
  }

  /** Whether an API answers for a link that was refused at `url`. */
  async canRecoverFromApi(url: URL): Promise<boolean> {
    return (await this.#askApi(matchSite({ url })))?.title !== undefined
  }

  async read(reading: Reading, known: LinkInfo & ProviderResult): Promise<Reading> {
    const run = this.#run
    const isOfPage = reading.mime.includes('html') && !reading.isGone
    const at = isOfPage ? matchSite(reading, known.match) : undefined
    const read = async (): Promise<SiteData | undefined> => at?.site.read?.(at.context)
    const own = await optionalStep(run, 'site', `${at?.site.name} was not read`, read)
    const embed = own?.frame && createFrameEmbed(own.frame, run.settings)
    const ofPage = [...siteDataClaims(own, 'site'), ...(at ? siteWideClaims(at) : [])]
    if (embed) ofPage.push({ source: 'site', rank: 'preferred', values: { embed } })

    const mended = known.match ? [preferredClaim(known.match, run.settings, reading.page)] : []
    const fallsShort = !reading.page || !hasOwnTitle(withClaims(reading, [...ofPage, ...mended]), run)
    const wantsApi = isOfPage && (fallsShort || run.settings.include.includes('facts'))
    const answered = wantsApi ? await this.#askApi(at) : undefined

    const isShell =
      at !== undefined && fallsShort && bestCandidate('title', withClaims(reading, ofPage), run)?.source === 'url'
    if (isShell && reading.page && at.site.servesTransientShell && !known.answer && !answered) {
      run.warnings.push({ code: 'page', message: `${at.site.name} served an empty page. Try again later.` })
    }
    const match = known.match && {
      ...known.match,
      values: { ...known.match.values, ...own?.params, ...answered?.params },
    }
    const hasNoPlayer = known.refusal && at?.site.isPlayerUnavailable?.(known.refusal, at.context)
    const withSite = withClaims(reading, [
      ...this.#factClaims(reading, answered?.facts, own?.facts),
      ...siteDataClaims(answered, 'api'),
      ...ofPage,
      ...(isShell && at.context.key ? [SHELL] : []),
      ...(hasNoPlayer ? [NO_PLAYER] : []),
    ])
    return withClaims(withSite, embedClaims(withSite, { match, answer: known.answer, hasNoPlayer }, run))
  }

  /** Facts add up: the API's, the site's, and those of the page's tags. */
  #factClaims(reading: Reading, ofApi: FactValues = {}, ofSite: FactValues = {}): Claim[] {
    const [answered, found] = [factsOf(ofApi), factsOf(ofSite)]
    if (answered.length + found.length === 0) return []
    const facts = [...answered, ...found, ...(bestCandidate('facts', reading, this.#run)?.value ?? [])]
    return [{ source: answered.length > 0 ? 'api' : 'site', rank: 'preferred', values: { facts } }]
  }

  /** The API of the page's site, or else of the link's: a DOI leads to its publisher. It is asked once. */
  #askApi(at: MatchedSite | undefined): Promise<SiteData | undefined> | undefined {
    const run = this.#run
    const asked = at?.site.api ? at : matchSite({ url: run.link })
    const { sideFetcher } = run
    if (!asked?.site.api || !sideFetcher || run.settings.embedFrom === 'url') return undefined
    const { api, name } = asked.site
    this.#asked ??= optionalStep(run, 'api', `No reply from the API of ${name}`, async () =>
      (await import('./api.ts')).querySiteApi(api, asked.context, sideFetcher, run),
    )
    return this.#asked
  }
}

import type { Claim, Doubts } from '../../../model/claim.ts'
import { type FactValues, factsOf } from '../../../model/facts.ts'
import { frameEmbed } from '../../oembed/frame.ts'
import { leadingCandidate, type Reading, withClaims } from '../../reading.ts'
import { type Run, sideStep } from '../../run.ts'
import type { Findings } from '../table/site.ts'
import { embedClaims, hasOwnTitle, type Known } from './claims.ts'
import { knownClaim } from './entry-claims.ts'
import { claimsOf, generalClaims } from './findings.ts'
import type { Outcome } from './provider.ts'
import { type SiteVisit, visitTo } from './visit.ts'

const ANY = /^/
const doubting = (doubts: Doubts): Claim => ({ source: 'site', rank: 'ahead', values: {}, doubts })
const SHELL = doubting({ stock: { description: ANY }, unguessed: ['authors', 'published', 'description'] })
const NO_PLAYER = doubting({ stock: { embed: ANY, video: ANY } })

/** Runs the code of the site that one link is on: first on the page, then on its API. */
export class SiteReader {
  readonly #run: Run
  #asked: Promise<Findings | undefined> | undefined

  constructor(run: Run) {
    this.#run = run
  }

  /** Whether an API answers for a link that was refused at `url`. */
  async standsInFor(url: URL): Promise<boolean> {
    return (await this.#askApi(visitTo({ url })))?.title !== undefined
  }

  async read(reading: Reading, known: Known & Outcome): Promise<Reading> {
    const run = this.#run
    const isOfPage = reading.mime.includes('html') && !reading.isGone
    const at = isOfPage ? visitTo(reading, known.match) : undefined
    const read = async (): Promise<Findings | undefined> => at?.site.read?.(at.visit)
    const own = await sideStep(run, 'site', `${at?.site.name} was not read`, read)
    const embed = own?.frame && frameEmbed(own.frame, run.settings)
    const ofPage = [...claimsOf(own, 'site'), ...(at ? generalClaims(at) : [])]
    if (embed) ofPage.push({ source: 'site', rank: 'ahead', values: { embed } })

    const mended = known.match ? [knownClaim(known.match, run.settings, reading.page)] : []
    const fallsShort = !reading.page || !hasOwnTitle(withClaims(reading, [...ofPage, ...mended]), run)
    const wantsApi = isOfPage && (fallsShort || run.settings.include.includes('facts'))
    const answered = wantsApi ? await this.#askApi(at) : undefined

    const isShell =
      at !== undefined && fallsShort && leadingCandidate('title', withClaims(reading, ofPage), run)?.source === 'url'
    if (isShell && reading.page && at.site.hasPassingShell && !known.answer && !answered) {
      run.warnings.push({ code: 'page', message: `${at.site.name} served an empty page. Try again later.` })
    }
    const match = known.match && {
      ...known.match,
      values: { ...known.match.values, ...own?.params, ...answered?.params },
    }
    const hasNoPlayer = known.refusal && at?.site.withholdsPlayer?.(known.refusal, at.visit)
    const withSite = withClaims(reading, [
      ...this.#factClaims(reading, answered?.facts, own?.facts),
      ...claimsOf(answered, 'api'),
      ...ofPage,
      ...(isShell && at.visit.key ? [SHELL] : []),
      ...(hasNoPlayer ? [NO_PLAYER] : []),
    ])
    return withClaims(withSite, embedClaims(withSite, { match, answer: known.answer, hasNoPlayer }, run))
  }

  /** Facts add up: the API's, the site's, and those of the page's tags. */
  #factClaims(reading: Reading, ofApi: FactValues = {}, ofSite: FactValues = {}): Claim[] {
    const [answered, found] = [factsOf(ofApi), factsOf(ofSite)]
    if (answered.length + found.length === 0) return []
    const facts = [...answered, ...found, ...(leadingCandidate('facts', reading, this.#run)?.value ?? [])]
    return [{ source: answered.length > 0 ? 'api' : 'site', rank: 'ahead', values: { facts } }]
  }

  /** The API of the page's site, or else of the link's: a DOI leads to its publisher. It is asked once. */
  #askApi(at: SiteVisit | undefined): Promise<Findings | undefined> | undefined {
    const run = this.#run
    const asked = at?.site.api ? at : visitTo({ url: run.link })
    const { sideFetcher } = run
    if (!asked?.site.api || !sideFetcher || run.settings.embedFrom === 'url') return undefined
    const { api, name } = asked.site
    this.#asked ??= sideStep(run, 'api', `No reply from the API of ${name}`, async () =>
      (await import('./api.ts')).askApi(api, asked.visit, sideFetcher, run),
    )
    return this.#asked
  }
}

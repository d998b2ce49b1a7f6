import { cleanText } from '../../../text/clean.ts'
import type { Reading } from '../../reading.ts'
import { SITES } from '../index.ts'
import { domainsOf, isOnMainSite, type PlatformMatch } from '../table/match.ts'
import type { Site, SiteContext } from '../table/site.ts'
import { PageElement } from './page-element.ts'

/** Patterns see no more than this, so that none can be slow. */
const MAX_TAG_LENGTH = 1000

export interface MatchedSite {
  site: Site
  context: SiteContext
}

const isOnDomains = (url: URL, domains: readonly string[]): boolean =>
  domainsOf(url).some((domain) => domains.includes(domain))

function findSite({ url, page }: Pick<Reading, 'url' | 'page'>): Site | undefined {
  return (
    SITES.find(({ domains, hasSubdomains }) => (hasSubdomains ? isOnDomains : isOnMainSite)(url, domains)) ??
    SITES.find(({ selfHosted }) => page && selfHosted?.path.test(url.pathname) && selfHosted.isRunning(page))
  )
}

/** The site that a reading is of, and what its code is shown. */
export function matchSite(
  reading: Pick<Reading, 'url' | 'page' | 'utf8'>,
  match?: PlatformMatch,
): MatchedSite | undefined {
  const matched = match && SITES.find(({ links = {} }) => Object.hasOwn(links, match.key))
  const site = matched ?? findSite(reading)
  if (!site) return undefined
  // A link may have led off its site.
  const { page, utf8 }: Partial<Reading> = !matched || isOnDomains(reading.url, match.entry.domains) ? reading : {}
  const tag = (name: string): string =>
    cleanText(((name === 'title' ? page?.found.titles : page?.meta(name))?.[0] ?? '').slice(0, MAX_TAG_LENGTH))
  const { url, key, values } = matched ? match : { url: reading.url, key: undefined, values: {} }
  return { site, context: { url, key, values, page, tag, markup: PageElement.ofPage(page && utf8) } }
}

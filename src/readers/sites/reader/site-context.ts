import { cleanText } from '../../../text/clean.ts'
import type { Reading } from '../../reading.ts'
import { SITES } from '../index.ts'
import { domainsOf, isOnMainSite, type PlatformMatch } from '../table/match.ts'
import type { Site, SiteContext } from '../table/site.ts'
import { PageElement } from './page-element.ts'

/** A tag's text is cut to this length before a site's patterns run on it, which limits the cost of backtracking. */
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

/** Finds the built-in site that a reading belongs to, and creates the context that is passed to the site's code. */
export function matchSite(
  reading: Pick<Reading, 'url' | 'page' | 'utf8'>,
  match?: PlatformMatch,
): MatchedSite | undefined {
  const matched = match && SITES.find(({ links = {} }) => Object.hasOwn(links, match.key))
  const site = matched ?? findSite(reading)
  if (!site) return undefined
  // If the link redirected to another site, the site's code must not mistake that page for one of its own.
  const { page, utf8 }: Partial<Reading> = !matched || isOnDomains(reading.url, match.entry.domains) ? reading : {}
  const tag = (name: string): string =>
    cleanText(((name === 'title' ? page?.found.titles : page?.meta(name))?.[0] ?? '').slice(0, MAX_TAG_LENGTH))
  const { url, key, values } = matched ? match : { url: reading.url, key: undefined, values: {} }
  return { site, context: { url, key, values, page, tag, markup: PageElement.ofPage(page && utf8) } }
}

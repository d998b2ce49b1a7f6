import { LRUCache } from 'lru-cache'
import type { Settings } from '../model/options/index.ts'
import type { Preview } from '../model/preview.ts'
import { type Refresh, Unchanged } from '../net/conditional.ts'
import { checkUrlPolicy } from '../net/guard/policy.ts'
import { hostKeyOf } from '../net/host-key.ts'
import { hasCredentials } from '../net/request-headers.ts'
import type { Runtime } from '../net/runtime.ts'
import { asTyped } from '../net/schemeless.ts'
import { previewLink } from '../pipeline/start.ts'
import { parseTypedLink, publicHref } from '../text/links/parse.ts'
import { withoutTracking } from '../text/links/tracking.ts'
import type { Cache, Cached, CacheLookup, CacheStatus, LookupOptions } from './cache.ts'
import type { CacheEntry } from './entry.ts'
import { createFingerprinter, groupOf } from './key.ts'
import type { Loaded } from './load-result.ts'

/** A preview, and how the cache came by it. */
export class CachedPreview {
  readonly json: string
  readonly status: CacheStatus
  readonly ttl: number
  readonly freshFor: number
  /** It was fetched with credentials. */
  readonly isPrivate: boolean
  #preview: Preview | undefined

  constructor({ status, ttl, freshFor }: Cached, json: string, isPrivate: boolean) {
    this.isPrivate = isPrivate
    this.json = json
    this.status = status
    this.ttl = ttl
    this.freshFor = freshFor
  }

  /** The caller's own copy. */
  get preview(): Preview {
    this.#preview ??= JSON.parse(this.json) as Preview
    return this.#preview
  }
}

/** The page was read in part, or not at all, or a package that may soon be installed was missed. */
const FELL_SHORT = ['timeout', 'network', 'missing_dependency']
/** A step beside the page failed, which its validators know nothing of. */
const SIDE_FAILURES = ['oembed', 'api', 'archive', 'icon', 'probe', 'screenshot', 'colors', 'plugin', 'page']

const isOverHttp = ({ requestedUrl }: Preview): boolean => requestedUrl.startsWith('http:')

function judged(preview: Preview, settings: Settings, { seen }: Refresh, took: number): Loaded {
  const warnsOf = (...codes: string[]): boolean => preview.warnings.some(({ code }) => codes.includes(code))
  const lacksPage = preview.wall !== undefined || warnsOf('page')
  // A side step that the deadline ended has its own code, so the clock tells.
  const wasCutShort = warnsOf('timeout') || (warnsOf(...SIDE_FAILURES) && took >= settings.timeout - 2)
  // Without a page, facts can only have come from the site's API.
  const hasStandIn = preview.oembed !== undefined || preview.facts !== undefined
  const isSetback = wasCutShort || warnsOf(...FELL_SHORT) || (lacksPage && !hasStandIn)
  const hasOtherSource = preview.oembed || settings.render !== false || settings.include.includes('facts')
  const isFromPageAlone = !lacksPage && !hasOtherSource && !warnsOf(...SIDE_FAILURES)
  const validators = !isSetback && isFromPageAlone ? seen : undefined
  const isGone = isSetback && preview.wall === 'missing'
  return { body: JSON.stringify(preview), isSetback, wasCutShort, isGone, isOverHttp: isOverHttp(preview), validators }
}

async function load(link: string, settings: Settings, runtime: Runtime, held?: CacheEntry): Promise<Loaded> {
  const refresh: Refresh = { held: held?.validators }
  const start = performance.now()
  try {
    const preview = await previewLink(link, settings, runtime, refresh)
    return judged(preview, settings, refresh, performance.now() - start)
  } catch (error) {
    if (!held || !(error instanceof Unchanged)) throw error
    return { body: held.body, validators: held.validators, isOverHttp: isOverHttp(JSON.parse(held.body)) }
  }
}

interface ParsedLink extends Pick<CacheLookup, 'key' | 'httpsKey' | 'host'> {
  link: URL
  /** What is fetched. */
  address: string
  isTracked: boolean
  isPrivate: boolean
  fingerprint: string
}

/** The family of a link as someone types it. */
export const groupOfLink = (typed: string | URL): string => groupOf(withoutTracking(parseTypedLink(typed)))

function parsedOf(typed: string | URL, settings: Settings, fingerprint: string): ParsedLink {
  const link = parseTypedLink(typed)
  // It is fetched without them too, so that one sharer's tags never show in another's preview.
  const bare = withoutTracking(link)
  const address = asTyped(bare, typed)
  const [family, isPicture] = [groupOf(bare), settings.include.includes('screenshot')]
  return {
    link,
    address,
    fingerprint,
    isTracked: bare !== link,
    isPrivate: hasCredentials(bare, settings),
    host: hostKeyOf(bare),
    key: { group: family, isImage: isPicture, id: fingerprint + address },
    httpsKey: address === bare.href ? undefined : { group: family, isImage: isPicture, id: fingerprint + bare.href },
  }
}

function askedAs(link: URL, body: string): string {
  const preview: Preview = JSON.parse(body)
  const requestedUrl = isOverHttp(preview) ? publicHref(link).replace(/^https:/, 'http:') : publicHref(link)
  return JSON.stringify({ ...preview, requestedUrl })
}

export type GetPreview = (link: string | URL, settings: Settings, manner?: LookupOptions) => Promise<CachedPreview>

/** Previews through `cache`. `own` is the previewer's settings. */
export function createPreviewCache(cache: Cache, runtime: Runtime, own: Settings): GetPreview {
  const fingerprintOf = createFingerprinter(own)
  // Parsing a link costs as much as the rest of a hit.
  const parsed = new LRUCache<string, ParsedLink>({
    max: 1000,
    maxSize: 256 * 1024,
    sizeCalculation: (_, typed) => typed.length,
  })

  function parse(typed: string | URL, settings: Settings): ParsedLink {
    const fingerprint = fingerprintOf(settings)
    const known = typeof typed === 'string' ? parsed.get(typed) : undefined
    if (known?.fingerprint === fingerprint) return known
    const result = parsedOf(typed, settings, fingerprint)
    if (typeof typed === 'string') parsed.set(typed, result)
    return result
  }

  return async (typed, settings, manner) => {
    const { link, address, isTracked, isPrivate, key: slot, httpsKey: secureSlot, host: site } = parse(typed, settings)
    if (isTracked) checkUrlPolicy(link, settings.blockUrls)
    const cached = await cache.get(
      {
        key: slot,
        httpsKey: secureSlot,
        host: site,
        settings,
        load: (forLoad, enterSite, held) => load(address, forLoad, { ...runtime, acquirePermit: enterSite }, held),
      },
      manner,
    )
    return new CachedPreview(cached, isTracked ? askedAs(link, cached.body) : cached.body, isPrivate)
  }
}

import { LRUCache } from 'lru-cache'
import { findBug } from '../model/errors.ts'
import type { Settings } from '../model/options/index.ts'
import { createPlan } from '../model/plan.ts'
import type { Preview } from '../model/preview.ts'
import { checkUrlPolicy } from '../net/guard/policy.ts'
import { hostKeyOf } from '../net/host-key.ts'
import { hasCredentials } from '../net/request-headers.ts'
import type { Runtime } from '../net/runtime.ts'
import { asTyped } from '../net/schemeless.ts'
import type { Outcome } from '../pipeline/outcome.ts'
import { previewLink } from '../pipeline/start.ts'
import type { PipelineResult } from '../pipeline/steps.ts'
import { parseTypedLink, publicHref } from '../text/links/parse.ts'
import { withoutTracking } from '../text/links/tracking.ts'
import type { Cache, Cached, CacheLookup, CacheStatus, LookupOptions } from './cache.ts'
import type { CacheEntry } from './entry.ts'
import { createFingerprinter, groupOf } from './key.ts'
import type { Loaded } from './load-result.ts'

/** A preview with its cache status and lifetime. */
export class CachedPreview {
  readonly json: string
  readonly status: CacheStatus
  readonly ttl: number
  readonly freshFor: number
  /** Whether it was fetched with credentials. */
  readonly isPrivate: boolean
  readonly #keyId: string
  readonly #storedAt: number
  #preview: Preview | undefined

  constructor({ status, ttl, freshFor, storedAt }: Cached, json: string, isPrivate: boolean, keyId: string) {
    this.#keyId = keyId
    this.#storedAt = storedAt
    this.isPrivate = isPrivate
    this.json = json
    this.status = status
    this.ttl = ttl
    this.freshFor = freshFor
  }

  /** Identifies the cache entry, and changes whenever the link is fetched again. */
  get version(): string {
    return `${this.#storedAt} ${this.json.length} ${this.#keyId}`
  }

  /** It is parsed on first use, because the service can send `json` as it is. Each caller gets its own copy. */
  get preview(): Preview {
    this.#preview ??= JSON.parse(this.json) as Preview
    return this.#preview
  }
}

const isOverHttp = ({ requestedUrl }: Preview): boolean => requestedUrl.startsWith('http:')

/** A problem that a retry would only repeat, such as an oEmbed 404 or `maxBytes`, does not shorten an entry's life. */
function shortfallOf({ status, isTransient, timedOut, hasProviderData }: Outcome): Loaded['shortfall'] {
  if (timedOut || (status === 'blocked' && !hasProviderData)) return 'incomplete'
  if (!isTransient) return undefined
  return status === 'partial' ? 'incomplete' : 'degraded'
}

interface ParsedLink extends Pick<CacheLookup, 'key' | 'httpsKey' | 'host'> {
  link: URL
  /** The URL to fetch. */
  address: string
  isTracked: boolean
  isPrivate: boolean
  fingerprint: string
}

/** Returns the cache group of a link as someone types it. */
export const groupOfLink = (typed: string | URL): string => groupOf(withoutTracking(parseTypedLink(typed)))

function parseLink(typed: string | URL, settings: Settings, fingerprint: string): ParsedLink {
  const link = parseTypedLink(typed)
  // Tracking parameters are left out of the request too, so that one sharer's never show in another's preview.
  const bare = withoutTracking(link)
  const address = asTyped(bare, typed)
  const group = groupOf(bare)
  const isImage = createPlan(settings).includes.has('screenshot')
  return {
    link,
    address,
    fingerprint,
    isTracked: bare !== link,
    isPrivate: hasCredentials(bare, settings),
    host: hostKeyOf(bare),
    key: { group, isImage, id: fingerprint + address },
    httpsKey: address === bare.href ? undefined : { group, isImage, id: fingerprint + bare.href },
  }
}

function withRequestedUrl(link: URL, body: string): string {
  const preview: Preview = JSON.parse(body)
  const requestedUrl = isOverHttp(preview) ? publicHref(link).replace(/^https:/, 'http:') : publicHref(link)
  return JSON.stringify({ ...preview, requestedUrl })
}

export type GetPreview = (link: string | URL, settings: Settings, options?: LookupOptions) => Promise<CachedPreview>

/** Returns a function that previews links through `cache`. `own` holds the previewer's own settings. */
export function createPreviewCache(cache: Cache, runtime: Runtime, own: Settings): GetPreview {
  const fingerprintOf = createFingerprinter(own)
  // Parsing a link and building its key take as long as all the rest of a cache hit, so recent results are kept.
  const parsed = new LRUCache<string, ParsedLink>({
    max: 1000,
    maxSize: 256 * 1024,
    sizeCalculation: (_, typed) => typed.length,
  })

  function parse(typed: string | URL, settings: Settings): ParsedLink {
    const fingerprint = fingerprintOf(settings)
    const known = typeof typed === 'string' ? parsed.get(typed) : undefined
    if (known?.fingerprint === fingerprint) return known
    const result = parseLink(typed, settings, fingerprint)
    if (typeof typed === 'string') parsed.set(typed, result)
    return result
  }

  function toLoaded({ preview, outcome, completed }: PipelineResult, host: string | undefined): Loaded {
    const { validators, timedOut, isGone, bugs } = outcome
    for (const err of bugs) cache.log.error({ host, err }, 'An optional step failed because of a bug.')
    const body = JSON.stringify(preview)
    return {
      body,
      url: preview.url,
      validators,
      shortfall: shortfallOf(outcome),
      timedOut,
      isGone,
      isOverHttp: isOverHttp(preview),
      completed: completed?.then(
        (fuller) => fuller && toLoaded(fuller, host),
        (err: unknown) => {
          if (findBug(err)) cache.log.error({ host, err }, 'A late answer was lost because of a bug.')
          return undefined
        },
      ),
    }
  }

  return async (typed, settings, options) => {
    const { link, address, isTracked, isPrivate, key, httpsKey, host } = parse(typed, settings)
    if (isTracked) checkUrlPolicy(link, settings.blockUrls)
    const load: CacheLookup['load'] = async (loadSettings, acquirePermit, stale) => {
      const result = await previewLink(address, loadSettings, runtime, {
        validators: stale?.validators,
        acquirePermit,
        wantsLateAnswers: () => cache.isStoring,
      })
      if (result) return toLoaded(result, host)
      const { body, validators } = stale as CacheEntry
      const preview: Preview = JSON.parse(body)
      return { body, url: preview.url, validators, isOverHttp: isOverHttp(preview) }
    }
    const cached = await cache.get({ key, httpsKey, host, settings, load }, options)
    return new CachedPreview(cached, isTracked ? withRequestedUrl(link, cached.body) : cached.body, isPrivate, key.id)
  }
}

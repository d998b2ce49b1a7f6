import { LRUCache } from 'lru-cache'
import type { Settings } from '../model/options/index.ts'
import type { Preview } from '../model/preview.ts'
import { type Refresh, Unchanged } from '../net/conditional.ts'
import { checkUrlPolicy } from '../net/guard/policy.ts'
import type { Runtime } from '../net/runtime.ts'
import { previewLink } from '../pipeline/start.ts'
import { publicHref, tidyLink } from '../text/links/tidy.ts'
import type { Cache, Cached, CacheStatus, Loaded, Manner } from './cache.ts'
import type { Entry } from './entry.ts'
import { fingerprinter, withoutTracking } from './key.ts'

/** A preview, and how the cache came by it. */
export class Served {
  readonly json: string
  readonly status: CacheStatus
  readonly ttl: number
  readonly freshFor: number
  #preview: Preview | undefined

  constructor({ status, ttl, freshFor }: Cached, json: string) {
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

/** The page was read in part, or not at all. */
const FELL_SHORT = ['timeout', 'network']
/** A step beside the page failed, which its validators know nothing of. */
const SIDE_FAILURES = ['oembed', 'archive', 'icon', 'probe', 'screenshot', 'plugin', 'page']

function judged(preview: Preview, settings: Settings, { seen }: Refresh, took: number): Loaded {
  const warnsOf = (...codes: string[]): boolean => preview.warnings.some(({ code }) => codes.includes(code))
  const lacksPage = preview.wall !== undefined || warnsOf('page')
  // A side step that the deadline ended has its own code, so the clock tells.
  const wasCutShort = warnsOf('timeout') || (warnsOf(...SIDE_FAILURES) && took >= settings.timeout - 2)
  const isSetback = wasCutShort || warnsOf(...FELL_SHORT) || (lacksPage && !preview.oembed)
  const isFromPageAlone = !lacksPage && !preview.oembed && !warnsOf(...SIDE_FAILURES) && settings.render === false
  const validators = !isSetback && isFromPageAlone ? seen : undefined
  return { body: JSON.stringify(preview), isSetback, wasCutShort, validators }
}

async function load(link: URL, settings: Settings, runtime: Runtime, held?: Entry): Promise<Loaded> {
  const refresh: Refresh = { held: held?.validators }
  const start = performance.now()
  try {
    const preview = await previewLink(link, settings, runtime, refresh)
    return judged(preview, settings, refresh, performance.now() - start)
  } catch (error) {
    if (held && error instanceof Unchanged) return { body: held.body, validators: held.validators }
    throw error
  }
}

interface Parsed {
  link: URL
  bare: URL
  fingerprint: string
  key: string
  site: string
}

export type CachedPreview = (link: string | URL, settings: Settings, manner?: Manner) => Promise<Served>

/** Previews through `cache`. `own` is the previewer's settings. */
export function cachedPreview(cache: Cache, runtime: Runtime, own: Settings): CachedPreview {
  const fingerprintOf = fingerprinter(own)
  // Parsing a link costs as much as the rest of a hit.
  const parsed = new LRUCache<string, Parsed>({
    max: 1000,
    maxSize: 256 * 1024,
    sizeCalculation: (_, typed) => typed.length,
  })

  function parse(typed: string | URL, fingerprint: string): Parsed {
    const known = typeof typed === 'string' ? parsed.get(typed) : undefined
    if (known?.fingerprint === fingerprint) return known
    const link = tidyLink(typed)
    // It is fetched without them too, so that one sharer's tags never show in another's preview.
    const bare = withoutTracking(link)
    const result = { link, bare, fingerprint, key: fingerprint + bare.href, site: bare.host }
    if (typeof typed === 'string') parsed.set(typed, result)
    return result
  }

  return async (typed, settings, manner) => {
    const { link, bare, key, site } = parse(typed, fingerprintOf(settings))
    if (bare !== link) checkUrlPolicy(link, settings.blockUrls)
    const cached = await cache.get(
      {
        key,
        site,
        settings,
        load: (forLoad, held) => load(new URL(bare), forLoad, runtime, held),
      },
      manner,
    )
    if (bare === link) return new Served(cached, cached.body)
    return new Served(cached, JSON.stringify({ ...JSON.parse(cached.body), requestedUrl: publicHref(link) }))
  }
}

import { DescryError, hasCode } from '../model/errors.ts'
import { MINUTE } from '../model/options/cache.ts'
import type { Settings } from '../model/options/index.ts'
import type { Validators } from '../net/conditional.ts'
import type { Entry } from './entry.ts'
import { Flights } from './flights.ts'
import type { Layers } from './layers.ts'
import { SiteTurns } from './site-turns.ts'

export type CacheStatus = 'HIT' | 'MISS' | 'BYPASS'

export interface Cached {
  body: string
  status: CacheStatus
  /** Its whole lifetime, and how much of that is left before a refresh is due, in milliseconds. */
  ttl: number
  freshFor: number
}

export interface Loaded {
  body: string
  validators?: Validators
  /** Less than the real thing, as a wall is. */
  isSetback?: boolean
  /** The time ran out, so more of it might give more. */
  wasCutShort?: boolean
}

export interface Manner {
  /** Called before a fetch begins, and may refuse it by throwing. Gives what to call when it has ended. */
  enter?(site: string): () => void
  /** Fetch again in place of giving a setback that is kept. */
  retriesSetbacks?: boolean
  /** Called when nothing that is kept will do. It may refuse by throwing. */
  onMiss?(): Promise<void>
}

export interface Lookup {
  key: string
  site: string
  settings: Settings
  /** `held` is the entry that is being refreshed. */
  load(settings: Settings, held?: Entry): Promise<Loaded>
}

const SETBACK_TTL = MINUTE
const OF_THE_SITE = [
  'network',
  'timeout',
  'http_status',
  'too_many_redirects',
  'too_large',
  'blocked_address',
  'blocked_by_policy',
] as const

/** A failure or a wall has a key of its own, so that no race can put it in a good entry's place. */
const setbackKeyOf = (key: string): string => `!${key}`

const statuses = new WeakMap<object, CacheStatus>()

/** Whether a failure came from the cache. */
export const cacheStatusOf = (error: unknown): CacheStatus | undefined => statuses.get(Object(error))

/** Lifetimes, refreshes and shared fetches, for anything that is loaded from a site. */
export class Cache {
  readonly #layers: Layers | undefined
  readonly #ownTtl: number
  readonly #sites: SiteTurns
  readonly #flights = new Flights<{ entry: Entry; cause?: unknown }>()

  /** With no `layers` nothing is kept, but fetches are still shared and capped. */
  constructor(layers: Layers | undefined, { ttl, maxPerSite }: { ttl: number; maxPerSite: number }) {
    this.#layers = layers
    this.#ownTtl = ttl
    this.#sites = new SiteTurns(maxPerSite)
  }

  async get(lookup: Lookup, manner: Manner = {}): Promise<Cached> {
    const { key, settings } = lookup
    const { ttl, staleTtl } = settings
    settings.signal?.throwIfAborted()
    const layers = settings.force ? undefined : this.#layers
    let held = await layers?.get(key)
    if (held && ageOf(held) < ttl) {
      if (staleTtl !== false && ageOf(held) >= staleTtl) this.#refresh(lookup, manner, held).catch(() => {})
      return served(held, 'HIT', settings)
    }
    const setback = layers && !manner.retriesSetbacks && (await this.#setback(lookup))
    // A flight may have landed while the store was asked.
    held = layers?.inMemory(key) ?? held
    if (held && ageOf(held) < ttl) return served(held, 'HIT', settings)
    if (setback) return served(setback, 'HIT', settings)
    if (manner.onMiss) return manner.onMiss().then(() => this.get(lookup, { ...manner, onMiss: undefined }))
    const { entry, cause } = await this.#fetch(lookup, manner, held)
    return served(entry, layers ? 'MISS' : 'BYPASS', settings, cause)
  }

  async #setback({ key, settings }: Lookup): Promise<Entry | undefined> {
    const entry = await this.#layers?.get(setbackKeyOf(key))
    const { timeout = 0, retries = 0 } = entry?.effort ?? {}
    return timeout >= settings.timeout && retries >= settings.retries ? entry : undefined
  }

  async #refresh(lookup: Lookup, manner: Manner, held: Entry): Promise<void> {
    const setback = await this.#setback(lookup)
    if (setback && setback.storedAt >= held.storedAt) return
    await this.#fetch({ ...lookup, settings: { ...lookup.settings, signal: undefined } }, manner, held)
  }

  #fetch(
    { key, site, settings, load }: Lookup,
    { enter }: Manner,
    held?: Entry,
  ): Promise<{ entry: Entry; cause?: unknown }> {
    return this.#flights.share(key, settings, async (signal, isLatest) => {
      const leave = enter?.(site)
      const { timeout, retries } = settings
      const landing = await this.#sites
        .run(site, { timeout, signal }, async (left) => {
          try {
            const { isSetback, wasCutShort, ...loaded } = await load({ ...settings, signal, timeout: left }, held)
            const effort = isSetback ? { timeout: wasCutShort ? left : Number.MAX_SAFE_INTEGER, retries } : undefined
            return { entry: this.#entryOf({ ...loaded, effort }, settings) }
          } catch (error) {
            if (signal?.aborted || !hasCode(error, ...OF_THE_SITE)) throw error
            const { code, message, status, url, retryAfter, cause } = error
            const effort = { timeout: code === 'timeout' ? left : Number.MAX_SAFE_INTEGER, retries }
            const failure = {
              code,
              message: message.replace(`within ${left} ms`, `within ${timeout} ms`),
              status,
              url,
              retryAfter,
            }
            return { entry: this.#entryOf({ body: '', failure, effort }, settings), cause }
          }
        })
        .finally(leave)
      if (isLatest()) await this.#layers?.set(landing.entry.effort ? setbackKeyOf(key) : key, landing.entry)
      return landing
    })
  }

  #entryOf(parts: Omit<Entry, 'storedAt' | 'keptUntil'>, { ttl }: Settings): Entry {
    // One caller's short ttl does not shorten it for the rest. With validators it is of use past its time.
    const keptFor = parts.effort ? SETBACK_TTL : Math.max(ttl, this.#ownTtl) * (parts.validators ? 2 : 1)
    const storedAt = Date.now()
    return { ...parts, storedAt, keptUntil: storedAt + keptFor }
  }
}

const ageOf = ({ storedAt }: Entry): number => Math.max(0, Date.now() - storedAt)

function served(entry: Entry, status: CacheStatus, settings: Settings, cause?: unknown): Cached {
  const { body, failure, effort } = entry
  const age = ageOf(entry)
  if (failure) {
    const retryAfter = failure.retryAfter && Math.max(0, failure.retryAfter - (status === 'HIT' ? age : 0))
    const error = new DescryError(failure.code, failure.message, { ...failure, retryAfter, cause })
    statuses.set(error, status)
    throw error
  }
  const ttl = effort ? SETBACK_TTL : Math.min(settings.ttl, entry.keptUntil - entry.storedAt)
  const dueAt = settings.staleTtl === false ? ttl : Math.min(ttl, settings.staleTtl)
  return { body, status, ttl, freshFor: Math.max(0, dueAt - age) }
}

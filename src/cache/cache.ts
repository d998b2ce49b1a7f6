import { DescryError } from '../model/errors.ts'
import type { Settings } from '../model/options/index.ts'
import type { PermitSource } from '../net/politeness/host-limiter.ts'
import type { CacheEntry } from './entry.ts'
import { imageGroupsOf } from './key.ts'
import { type Loaded, type LoadResult, NEGATIVE_TTL, resultOfFailure, resultOfLoad } from './load-result.ts'
import { type PermitOptions, PermitTracker } from './permit-tracker.ts'
import { SingleFlight } from './single-flight.ts'
import type { CacheKey } from './stores/store.ts'
import type { TieredStore } from './tiered-store.ts'

export type CacheStatus = 'HIT' | 'MISS' | 'BYPASS'

export interface Cached {
  body: string
  status: CacheStatus
  /** Its whole lifetime, and how much of that is left before a refresh is due, in milliseconds. */
  ttl: number
  freshFor: number
}

export interface LookupOptions extends PermitOptions {
  /** Fetch again in place of giving a setback that is kept. */
  skipsNegativeCache?: boolean
  /** Called when nothing that is kept will do. It may refuse by throwing. */
  onMiss?(): Promise<void>
}

export interface CacheLookup {
  key: CacheKey
  /** Of a link with no scheme: the slot of its https spelling, whose good entries it shares. */
  httpsKey?: CacheKey
  /** Missing for what is made from another entry, with no request of its own. */
  host?: string
  settings: Settings
  /** `held` is the entry that is being refreshed. */
  load(settings: Settings, enterSite: PermitTracker['enterSite'], held?: CacheEntry): Promise<Loaded>
}

/** A failure or a wall has a key of its own, so that no race can put it in a good entry's place. */
const setbackSlotOf = (slot: CacheKey): CacheKey => ({ ...slot, id: `!${slot.id}` })

const statuses = new WeakMap<object, CacheStatus>()

/** Whether a failure came from the cache. */
export const cacheStatusOf = (error: unknown): CacheStatus | undefined => statuses.get(Object(error))

/** Lifetimes, refreshes and shared fetches, for anything that is loaded from a site. */
export class Cache {
  readonly #layers: TieredStore | undefined
  readonly #ownTtl: number
  readonly #places: PermitSource
  readonly #flights = new SingleFlight<LoadResult>()

  /** With no `layers` nothing is kept, but fetches are still shared and capped. */
  constructor(layers: TieredStore | undefined, ownTtl: number, places: PermitSource) {
    this.#layers = layers
    this.#ownTtl = ownTtl
    this.#places = places
  }

  async get(lookup: CacheLookup, manner: LookupOptions = {}): Promise<Cached> {
    const { key: slot, httpsKey: secureSlot, settings } = lookup
    const { ttl, staleTtl } = settings
    settings.signal?.throwIfAborted()
    const layers = settings.force ? undefined : this.#layers
    const secure = await layers?.get(secureSlot ?? slot)
    let held = secureSlot && !(secure && ageOf(secure) < ttl) ? ((await layers?.get(slot)) ?? secure) : secure
    if (held && ageOf(held) < ttl) {
      // A caller who would take an older copy has it kept for that long.
      if (held.expiresAt < held.storedAt + ttl) {
        const place = held === secure ? (secureSlot ?? slot) : slot
        held = { ...held, expiresAt: held.storedAt + ttl }
        await layers?.set(place, held)
      }
      if (staleTtl !== false && ageOf(held) >= staleTtl) this.#refresh(lookup, manner, held).catch(() => {})
      return served(held, 'HIT', settings)
    }
    const setback = layers && !manner.skipsNegativeCache && (await this.#setback(lookup))
    // A flight may have landed while the store was asked.
    held = layers?.inMemory(slot) ?? (secureSlot && layers?.inMemory(secureSlot)) ?? held
    if (held && ageOf(held) < ttl) return served(held, 'HIT', settings)
    if (setback) return served(setback, 'HIT', settings)
    if (manner.onMiss) return manner.onMiss().then(() => this.get(lookup, { ...manner, onMiss: undefined }))
    const { entry, cause } = await this.#fetch(lookup, manner, held)
    return served(entry, layers ? 'MISS' : 'BYPASS', settings, cause)
  }

  /** Removes every variant of a link, and its pictures. False if the store could not be told. */
  async forget(family: string): Promise<boolean> {
    const layers = this.#layers
    this.#flights.detach(family)
    if (!layers) return true
    const isDropped = await this.#drop(layers, family, await layers.entriesOf(family), Date.now())
    if (!isDropped || !(await layers.isWritable())) return false
    await layers.waitForOtherInstances()
    return true
  }

  async #drop(layers: TieredStore, family: string, entries: CacheEntry[], at: number): Promise<boolean> {
    const until = entries.reduce((last, { expiresAt }) => Math.max(last, expiresAt), at + 2 * this.#ownTtl)
    const pictures = [...new Set(entries.flatMap(imageGroupsOf))].filter((picture) => picture !== family)
    for (const picture of pictures) this.#flights.detach(picture)
    return (await Promise.all([family, ...pictures].map((each) => layers.invalidate(each, at, until)))).every(Boolean)
  }

  async #setback({ key: slot, settings }: CacheLookup): Promise<CacheEntry | undefined> {
    const entry = await this.#layers?.get(setbackSlotOf(slot))
    const { timeout = 0, retries = 0 } = entry?.effort ?? {}
    return timeout >= settings.timeout && retries >= settings.retries ? entry : undefined
  }

  async #refresh(lookup: CacheLookup, manner: LookupOptions, held: CacheEntry): Promise<void> {
    const setback = await this.#setback(lookup)
    if (setback && setback.storedAt >= held.storedAt) return
    // The caller has its answer, and has no more part in it.
    await this.#fetch(
      { ...lookup, settings: { ...lookup.settings, signal: undefined } },
      { overloadError: manner.overloadError },
      held,
    )
  }

  #fetch(lookup: CacheLookup, manner: LookupOptions, held?: CacheEntry): Promise<LoadResult> {
    return this.#flights.run(lookup.key, lookup.settings, async (signal, isLatest) => {
      const visit = new PermitTracker(this.#places, manner)
      const landing = await this.#load(lookup, visit, signal, held).finally(() => visit.end())
      if (this.#layers) await this.#keep(this.#layers, lookup, landing, isLatest)
      return landing
    })
  }

  async #load(
    { host: site, settings, load }: CacheLookup,
    visit: PermitTracker,
    signal?: AbortSignal,
    held?: CacheEntry,
  ): Promise<LoadResult> {
    const { timeout } = settings
    const left = site === undefined ? timeout : await visit.begin(site, { timeout, signal })
    const attempt = { settings, left, startedAt: Date.now(), leastTtl: this.#ownTtl }
    try {
      const loaded = await load({ ...settings, signal, timeout: left }, visit.enterSite, held)
      return resultOfLoad(visit.wasRefused ? { ...loaded, isSetback: true } : loaded, attempt)
    } catch (error) {
      if (signal?.aborted) throw error
      return resultOfFailure(error, attempt)
    }
  }

  async #keep(layers: TieredStore, lookup: CacheLookup, landing: LoadResult, isLatest: () => boolean): Promise<void> {
    const { key: slot, httpsKey: secureSlot = slot, settings } = lookup
    const { entry, isGone, isOverHttp } = landing
    const isRenewed = settings.force && !entry.effort
    if (isRenewed || isGone) {
      const entries = await layers.entriesOf(slot.group)
      // Or the variants of a link that is gone would keep dropping each other's failures.
      if (isLatest() && (settings.force || entries.some(({ effort }) => !effort))) {
        this.#flights.detach(slot.group, slot.id)
        await this.#drop(layers, slot.group, entries, entry.startedAt)
      }
    }
    if (isLatest()) await layers.set(entry.effort ? setbackSlotOf(slot) : isOverHttp ? slot : secureSlot, entry)
  }
}

const ageOf = ({ storedAt }: CacheEntry): number => Math.max(0, Date.now() - storedAt)

function served(entry: CacheEntry, status: CacheStatus, settings: Settings, cause?: unknown): Cached {
  const { body, failure, effort } = entry
  const age = ageOf(entry)
  if (failure) {
    const retryAfter = failure.retryAfter && Math.max(0, failure.retryAfter - (status === 'HIT' ? age : 0))
    const error = new DescryError(failure.code, failure.message, { ...failure, retryAfter, cause })
    statuses.set(error, status)
    throw error
  }
  const ttl = effort ? NEGATIVE_TTL : Math.min(settings.ttl, entry.expiresAt - entry.storedAt)
  const dueAt = settings.staleTtl === false ? ttl : Math.min(ttl, settings.staleTtl)
  return { body, status, ttl, freshFor: Math.max(0, dueAt - age) }
}

import { DescryError } from '../model/errors.ts'
import { watchLocalFaults } from '../model/local-faults.ts'
import { MAX_TTL } from '../model/options/cache.ts'
import type { Settings } from '../model/options/index.ts'
import type { AcquirePermit } from '../net/fetcher.ts'
import type { PermitSource } from '../net/politeness/host-limiter.ts'
import { type CachedFailure, type CacheEntry, groupsOf } from './entry.ts'
import { imageGroupsOf, redirectGroupOf } from './key.ts'
import {
  isCacheable,
  type Loaded,
  type LoadResult,
  NEGATIVE_TTL,
  resultOfFailure,
  resultOfLoad,
  uncacheable,
} from './load-result.ts'
import type { CacheLog } from './log.ts'
import { type PermitOptions, PermitTracker } from './permit-tracker.ts'
import { SingleFlight } from './single-flight.ts'
import type { CacheKey } from './stores/store.ts'
import type { TieredStore } from './tiered-store.ts'

export type CacheStatus = 'HIT' | 'MISS' | 'BYPASS'

export interface Cached {
  body: string
  status: CacheStatus
  /** The entry's whole lifetime, in milliseconds. */
  ttl: number
  /** The milliseconds until the entry is due for a refresh. */
  freshFor: number
  storedAt: number
}

export interface LookupOptions extends PermitOptions {
  /** Fetch again even if there is a negative entry. */
  skipsNegativeCache?: boolean
  /** Is called before a fetch, when no entry can be used. It may refuse the fetch by throwing. */
  onMiss?(): Promise<void>
}

export interface CacheLookup {
  key: CacheKey
  /** For a link without a scheme, the key of its https form. The two share their good entries. */
  httpsKey?: CacheKey
  /** It is absent if the value is derived from another entry and makes no request of its own. */
  host?: string
  settings: Settings
  /** Loads the value. `stale` is the entry that is being refreshed, if there is one. */
  load(settings: Settings, acquirePermit: AcquirePermit, stale?: CacheEntry): Promise<Loaded>
}

/** A site's failure as the cache serves it, whether it was just loaded or stored earlier. */
export class CachedError extends DescryError {
  readonly #cacheStatus: CacheStatus

  constructor(failure: CachedFailure & { cause?: unknown }, cacheStatus: CacheStatus) {
    super(failure.code, failure.message, failure)
    this.#cacheStatus = cacheStatus
  }

  get cacheStatus(): CacheStatus {
    return this.#cacheStatus
  }
}

/** A negative entry has a key of its own, so that no race can make it overwrite a good entry. */
const negativeKeyOf = (key: CacheKey): CacheKey => ({ ...key, id: `!${key.id}` })

/** A read-through cache with stale-while-revalidate, negative caching and single-flight loading. */
export class Cache {
  readonly log: CacheLog
  readonly #tiers: TieredStore | undefined
  readonly #defaultTtl: number
  readonly #permits: PermitSource
  readonly #flights = new SingleFlight<LoadResult>()
  /** The ids of the keys that are being refreshed in the background. */
  readonly #refreshing = new Set<string>()
  #isClosed = false

  /** Without `tiers` nothing is stored, but concurrent fetches are still shared and limited. */
  constructor(tiers: TieredStore | undefined, defaultTtl: number, permits: PermitSource, log: CacheLog) {
    this.#tiers = tiers
    this.#defaultTtl = defaultTtl
    this.#permits = permits
    this.log = log
  }

  /** Whether a value that was loaded now would be stored. */
  get isStoring(): boolean {
    return this.#tiers !== undefined && !this.#isClosed
  }

  async get(lookup: CacheLookup, options: LookupOptions = {}): Promise<Cached> {
    const { key, httpsKey, settings } = lookup
    const { ttl, staleTtl } = settings
    settings.signal?.throwIfAborted()
    const tiers = settings.force ? undefined : this.#tiers
    const first = await tiers?.get(httpsKey ?? key)
    let entry = httpsKey && !(first && ageOf(first) < ttl) ? ((await tiers?.get(key)) ?? first) : first
    if (entry && ageOf(entry) < ttl) {
      // A caller with a longer `ttl` extends the entry's life.
      if (entry.expiresAt < entry.storedAt + ttl) {
        const foundAt = entry === first ? (httpsKey ?? key) : key
        entry = { ...entry, expiresAt: entry.storedAt + ttl }
        await tiers?.set(foundAt, entry)
      }
      if (staleTtl !== false && ageOf(entry) >= staleTtl) void this.#refreshInBackground(lookup, options, entry)
      return serve(entry, 'HIT', settings)
    }
    const negative = tiers && !options.skipsNegativeCache && (await this.#negativeEntry(lookup))
    // Another instance may have invalidated the link since the fetch in progress began.
    await this.#flights.detachIfOlder(key, async () => (await this.#tiers?.fetchCutoff([key.group])) ?? 0)
    // Another caller's fetch may have finished while the store was being read.
    entry = tiers?.inMemory(key) ?? (httpsKey && tiers?.inMemory(httpsKey)) ?? entry
    if (entry && ageOf(entry) < ttl) return serve(entry, 'HIT', settings)
    if (negative) return serve(negative, 'HIT', settings)
    if (options.onMiss) return options.onMiss().then(() => this.get(lookup, { ...options, onMiss: undefined }))
    const joinedAt = Date.now()
    let result = await this.#fetch(lookup, options, entry)
    // Where a link redirects to is known only at the end, so a caller may have joined a fetch that was already void.
    if (result.voidedAt && result.voidedAt <= joinedAt) result = await this.#fetch(lookup, options)
    return serve(result.entry, tiers ? 'MISS' : 'BYPASS', settings, result.cause)
  }

  /** Removes every variant of a link, its images and the links that redirect to it. Resolves to false if the store could not be written. */
  async forget(group: string): Promise<boolean> {
    const tiers = this.#tiers
    this.#flights.detach(group)
    if (!tiers) return true
    // The store does not list the entries that redirect to this link, so the tombstone must outlast any entry.
    const isInvalidated = await this.#invalidate(tiers, group, await tiers.entriesOf(group), Date.now(), MAX_TTL)
    if (!isInvalidated || !(await tiers.isWritable())) return false
    await tiers.waitForOtherInstances()
    return true
  }

  /** Call this before closing the connections. That fails the fetches in progress, which must not be stored or logged. */
  close(): void {
    this.#isClosed = true
    this.#tiers?.detachStore()
  }

  async #invalidate(
    tiers: TieredStore,
    group: string,
    entries: CacheEntry[],
    at: number,
    ttl = this.#defaultTtl,
  ): Promise<boolean> {
    const until = entries.reduce((last, { expiresAt }) => Math.max(last, expiresAt), at + 2 * ttl)
    const images = [...new Set(entries.flatMap(imageGroupsOf))].filter((image) => image !== group)
    for (const image of images) this.#flights.detach(image)
    return (await Promise.all([group, ...images].map((each) => tiers.invalidate(each, at, until)))).every(Boolean)
  }

  /** Returns the negative entry, unless this caller would try harder than its fetch did or wants a newer copy. */
  async #negativeEntry({ key, settings }: CacheLookup): Promise<CacheEntry | undefined> {
    const entry = await this.#tiers?.get(negativeKeyOf(key))
    if (!entry?.effort || ageOf(entry) >= maxNegativeAge(settings)) return undefined
    return entry.effort.timeout >= settings.timeout && entry.effort.retries >= settings.retries ? entry : undefined
  }

  /** Never rejects, because no caller is waiting. A failure is logged, and the stale entry stays in use. */
  async #refreshInBackground(lookup: CacheLookup, { overloadError }: LookupOptions, stale: CacheEntry): Promise<void> {
    const { key, host, settings } = lookup
    if (this.#refreshing.has(key.id)) return
    this.#refreshing.add(key.id)
    // The log names only the host, because a link's path or query may hold a secret.
    const logFailure = (details: object): void => {
      if (!this.#isClosed) this.log.warn({ host, ...details }, 'A background refresh failed. The cached copy stays.')
    }
    try {
      const negative = await this.#negativeEntry(lookup)
      if (negative && negative.storedAt >= stale.storedAt && ageOf(negative) < NEGATIVE_TTL) return
      // The caller already has its answer, so its signal must not cancel the refresh.
      const detached = { ...lookup, settings: { ...settings, signal: undefined } }
      const { entry, shortfall, completed } = await this.#fetch(detached, { overloadError }, stale)
      if (entry.effort && !completed)
        logFailure({ code: entry.failure?.code ?? shortfall, status: entry.failure?.status })
    } catch (error) {
      const { code, status } = Object(error)
      logFailure(code && code !== 'internal' ? { code, status } : { code: 'internal', err: error })
    } finally {
      this.#refreshing.delete(key.id)
    }
  }

  #fetch(lookup: CacheLookup, options: LookupOptions, stale?: CacheEntry): Promise<LoadResult> {
    return this.#flights.run(lookup.key, lookup.settings, async (signal, isLatest) => {
      const permits = new PermitTracker(this.#permits, options)
      const result = await this.#load(lookup, permits, signal, stale).finally(() => permits.end())
      if (!isCacheable(result)) return result
      const kept = await this.#storeUnlessVoid(lookup, result, isLatest)
      if (result.completed && isLatest()) void this.#storeCompleted(lookup, result.completed)
      return kept
    })
  }

  /** Stores the value that a late answer has completed. The first result has already done what `force` asks for. */
  async #storeCompleted(lookup: CacheLookup, completed: Promise<LoadResult | undefined>): Promise<void> {
    const localFault = watchLocalFaults()
    const result = await completed
    if (!result || result.shortfall === 'incomplete' || localFault()) return
    await this.#storeUnlessVoid({ ...lookup, settings: { ...lookup.settings, force: false } }, result, () => true)
  }

  async #storeUnlessVoid(lookup: CacheLookup, result: LoadResult, isLatest: () => boolean): Promise<LoadResult> {
    if (!this.#tiers) return result
    const { entry, url, isGone } = result
    entry.redirectGroup = redirectGroupOf(lookup.key.group, url)
    const cutoff = await this.#tiers.fetchCutoff(groupsOf(lookup.key.group, entry), isGone)
    // A void result still goes to the callers that asked in time, but nobody may cache it.
    if (entry.startedAt < cutoff) return { ...uncacheable(result), voidedAt: cutoff }
    await this.#store(this.#tiers, lookup, result, isLatest)
    return result
  }

  async #load(
    { host, settings, load }: CacheLookup,
    permits: PermitTracker,
    signal?: AbortSignal,
    stale?: CacheEntry,
  ): Promise<LoadResult> {
    const { timeout } = settings
    const timeLeft = host === undefined ? timeout : await permits.begin(host, { timeout, signal })
    const attempt = { settings, timeLeft, startedAt: Date.now(), minTtl: this.#defaultTtl }
    const localFault = watchLocalFaults()
    try {
      const loaded = await load({ ...settings, signal, timeout: timeLeft }, permits.acquire, stale)
      const result = resultOfLoad(permits.wasRefused ? { ...loaded, shortfall: 'incomplete' } : loaded, attempt)
      return localFault() ? uncacheable(result) : result
    } catch (error) {
      if (signal?.aborted) throw error
      const result = resultOfFailure(error, attempt)
      return localFault() ? uncacheable(result) : result
    }
  }

  async #store(tiers: TieredStore, lookup: CacheLookup, result: LoadResult, isLatest: () => boolean): Promise<void> {
    const { key, httpsKey = key, settings } = lookup
    const { entry, shortfall, isGone, isOverHttp } = result
    const isForcedUpdate = settings.force && shortfall !== 'incomplete'
    if (isGone) await tiers.markGone(key.group, entry.storedAt)
    if (isForcedUpdate || isGone) {
      const entries = await tiers.entriesOf(key.group)
      // Without the check for a good entry, the variants of a missing page would keep deleting each other's failures.
      if (isLatest() && (settings.force || entries.some(({ effort, isDegraded }) => !effort || isDegraded))) {
        this.#flights.detach(key.group, key.id)
        await this.#invalidate(tiers, key.group, entries, entry.startedAt)
      }
    }
    if (isLatest()) await tiers.set(entry.effort ? negativeKeyOf(key) : isOverHttp ? key : httpsKey, entry)
  }
}

const ageOf = ({ storedAt }: CacheEntry): number => Math.max(0, Date.now() - storedAt)

/** A negative entry is never refreshed in the background, so it becomes a miss when a good one would be stale. */
const maxNegativeAge = ({ ttl, staleTtl }: Settings): number =>
  Math.max(NEGATIVE_TTL, staleTtl === false ? ttl : staleTtl)

function serve(entry: CacheEntry, status: CacheStatus, settings: Settings, cause?: unknown): Cached {
  const { body, failure, effort } = entry
  const age = ageOf(entry)
  if (failure) {
    const retryAfter = failure.retryAfter && Math.max(0, failure.retryAfter - (status === 'HIT' ? age : 0))
    throw new CachedError({ ...failure, retryAfter, cause }, status)
  }
  const ttl = Math.min(effort ? maxNegativeAge(settings) : settings.ttl, entry.expiresAt - entry.storedAt)
  const dueAt = settings.staleTtl === false ? ttl : Math.min(ttl, settings.staleTtl)
  return { body, status, ttl, storedAt: entry.storedAt, freshFor: Math.max(0, dueAt - age) }
}

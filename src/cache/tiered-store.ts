import { setTimeout as sleep } from 'node:timers/promises'
import { LRUCache } from 'lru-cache'
import { HOUR } from '../model/options/cache.ts'
import { type CacheEntry, decodeEntry, encodeEntry, groupsOf } from './entry.ts'
import { MemoryTier } from './memory.ts'
import { CircuitBreaker, COOLDOWN } from './stores/circuit-breaker.ts'
import { type CacheKey, isImageKey, type Store, storedGroup, storedKey } from './stores/store.ts'

/** A copy in memory is served for this long without checking the store, where another instance may have replaced it. */
const TRUSTED_FOR = 1000
const STORE_TIMEOUT = 1000
/** Other callers wait this long for a check that is already in progress, and then take the copy in memory. */
const SHARED_WAIT = 100

/**
 * A tombstone holds the time at which a group was invalidated. An entry whose fetch began before that time is ignored.
 * This also covers the copies in other instances' memory, and the fetches that were in progress there.
 */
const tombstoneKey = (group: string): string => `${storedGroup(group)}:dropped`

/**
 * This holds the time at which the site last said that a page is gone. It voids only the fetches that were in progress
 * then. A tombstone would also void the cached failures of the page's other variants.
 */
const goneKey = (group: string): string => `${storedGroup(group)}:gone`
/** This outlasts any fetch. */
const GONE_TTL = HOUR

/** A bounded in-memory cache in front of a shared store. */
export class TieredStore {
  readonly #memory: MemoryTier
  readonly #store: CircuitBreaker
  readonly #reads = new Map<string, Promise<CacheEntry | undefined>>()
  /** The latest times that this instance wrote to those two kinds of key, in case there is no store or it fails. */
  readonly #ownTimes = new LRUCache<string, number>({ max: 1000 })

  constructor(maxBytes: number, store?: Store, onFailure?: (error: unknown) => void) {
    this.#memory = new MemoryTier(maxBytes)
    this.#store = new CircuitBreaker(store, STORE_TIMEOUT, onFailure)
  }

  get memoryBytes(): number {
    return this.#memory.bytes
  }

  /** Returns the copy in memory without checking the store. */
  inMemory(key: CacheKey): CacheEntry | undefined {
    const entry = this.#memory.get(key)?.entry
    return entry && entry.expiresAt > Date.now() ? entry : undefined
  }

  async get(key: CacheKey): Promise<CacheEntry | undefined> {
    const copy = this.#memory.get(key)
    const now = Date.now()
    if (copy?.check) {
      await copy.check
    } else if (!this.#store.hasStore || (copy && Math.abs(now - copy.checkedAt) < TRUSTED_FOR)) {
      return copy && copy.entry.expiresAt > now ? copy.entry : undefined
    } else {
      const check = this.#check(key, now)
      if (copy) {
        copy.checkedAt = now
        const shared = Promise.race([check, sleep(SHARED_WAIT, undefined, { ref: false })])
        copy.check = shared.finally(() => (copy.check = undefined))
      }
      return check
    }
    return this.inMemory(key)
  }

  /** Concurrent callers share one read, or each would hold its own copy of a large entry. */
  #read(key: CacheKey): Promise<CacheEntry | undefined> {
    const known = this.#reads.get(key.id)
    if (known) return known
    const read = this.#store
      .try((store) => store.get(storedKey(key)))
      .then(decodeEntry)
      .finally(() => this.#reads.delete(key.id))
    this.#reads.set(key.id, read)
    return read
  }

  async #check(key: CacheKey, now: number): Promise<CacheEntry | undefined> {
    const stored = await this.#read(key)
    const found = [stored, this.inMemory(key)].filter((entry) => entry !== undefined)
    if (found.length === 0) return undefined
    const invalidatedAt = await this.#latestTime(found.flatMap((entry) => groupsOf(key.group, entry)).map(tombstoneKey))
    const inMemory = this.inMemory(key)
    if (
      stored &&
      stored.expiresAt > now &&
      stored.startedAt >= invalidatedAt &&
      stored.storedAt > (inMemory?.storedAt ?? 0)
    ) {
      this.#memory.set(key, stored, now)
      return stored
    }
    if (!inMemory || inMemory.startedAt >= invalidatedAt) return inMemory
    this.#memory.delete(key.group, [key.id])
    return undefined
  }

  async #latestTime(keys: string[]): Promise<number> {
    const distinct = [...new Set(keys)]
    const stored = await Promise.all(distinct.map((key) => this.#store.try((store) => store.get(key))))
    return Math.max(...distinct.map((key, at) => Math.max(Number(stored[at]) || 0, this.#ownTimes.get(key) ?? 0)))
  }

  /** Returns the time before which a fetch for these groups is void, or 0. `isGone` says that it found the page gone. */
  fetchCutoff(groups: string[], isGone = false): Promise<number> {
    return this.#latestTime([...groups.map(tombstoneKey), ...(isGone ? [] : groups.map(goneKey))])
  }

  /** Voids the group's fetches in progress on all instances, unless they too find that the page is gone. */
  async markGone(group: string, at: number): Promise<void> {
    this.#ownTimes.set(goneKey(group), at)
    await this.#store.try((store) => store.set(goneKey(group), String(at), GONE_TTL))
  }

  async set(key: CacheKey, entry: CacheEntry): Promise<void> {
    this.#memory.set(key, entry, entry.storedAt)
    await this.#store.try((store) => store.set(storedKey(key), encodeEntry(entry), entry.expiresAt - entry.storedAt))
  }

  /** Returns a group's entries from both tiers. Stored images are left out, because they are large. */
  async entriesOf(group: string): Promise<CacheEntry[]> {
    const stored = await this.#store.try(async (store) => {
      const keys = (await store.keysOf(storedGroup(group))).filter((each) => !isImageKey(each))
      return Promise.all(keys.map((key) => store.get(key)))
    })
    return [...this.#memory.entriesOf(group), ...(stored ?? []).flatMap((value) => decodeEntry(value) ?? [])]
  }

  /** Removes a group, and writes a tombstone for `at` that lasts until `until`. Resolves to false if the store failed. */
  async invalidate(group: string, at: number, until: number): Promise<boolean> {
    this.#memory.delete(group)
    this.#ownTimes.set(tombstoneKey(group), Math.max(at, this.#ownTimes.get(tombstoneKey(group)) ?? 0))
    const isDropped = await this.#store.try(async (store) => {
      const [keys, earlier] = await Promise.all([store.keysOf(storedGroup(group)), store.get(tombstoneKey(group))])
      // The deletion comes first, because a full store refuses only writes that add data.
      if (keys.length > 0) await store.delete(storedGroup(group), keys)
      await store.set(tombstoneKey(group), String(Math.max(at, Number(earlier) || 0)), until - at)
      return true
    })
    // A concurrent check may have copied an entry back from the store in the meantime.
    this.#memory.delete(group)
    return isDropped ?? !this.#store.hasStore
  }

  /** Whether the store accepts a write now, and has flushed all earlier ones. */
  async isWritable(): Promise<boolean> {
    const isWritten = await this.#store.try(async (store) => {
      await store.set('descry:cache:probe', '', COOLDOWN)
      // A failed flush must not open the circuit breaker, because a locked store can still be read.
      return (
        store.flush?.().then(
          () => true,
          () => false,
        ) ?? true
      )
    })
    return isWritten ?? !this.#store.hasStore
  }

  /** Resolves once no other instance still trusts a copy that it had before the call. */
  async waitForOtherInstances(): Promise<void> {
    if (this.#store.hasStore) await sleep(TRUSTED_FOR)
  }

  /** Stops using the store. Only the memory tier is used from then on. */
  detachStore(): void {
    this.#store.detach()
  }
}

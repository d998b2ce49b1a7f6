import { setTimeout as sleep } from 'node:timers/promises'
import { type CacheEntry, decodeEntry, encodeEntry } from './entry.ts'
import { MemoryTier } from './memory.ts'
import { CircuitBreaker, COOLDOWN } from './stores/circuit-breaker.ts'
import { type CacheKey, isImageKey, type Store, storedGroup, storedKey } from './stores/store.ts'

/** For so long a copy in memory is served without a look at the store, where another instance may have replaced it. */
const TRUSTED_FOR = 1000
const STORE_TIME = 1000
/** How long the others wait for a look that one caller has begun. */
const SHARED_WAIT = 100

/**
 * Holds the time at which a family was dropped. An entry whose fetch began before that is void, which reaches the
 * copies in other instances' memory and the fetches that were under way there.
 */
const droppedKey = (family: string): string => `${storedGroup(family)}:dropped`

/** A bounded memory in front of a store. */
export class TieredStore {
  readonly #memory: MemoryTier
  readonly #store: CircuitBreaker

  constructor(maxBytes: number, store?: Store, onFailure?: (error: unknown) => void) {
    this.#memory = new MemoryTier(maxBytes)
    this.#store = new CircuitBreaker(store, STORE_TIME, onFailure)
  }

  get memoryBytes(): number {
    return this.#memory.bytes
  }

  /** What memory holds, however long ago the store was asked. */
  inMemory(slot: CacheKey): CacheEntry | undefined {
    const entry = this.#memory.get(slot)?.entry
    return entry && entry.expiresAt > Date.now() ? entry : undefined
  }

  async get(slot: CacheKey): Promise<CacheEntry | undefined> {
    const copy = this.#memory.get(slot)
    const now = Date.now()
    if (copy?.check) {
      await copy.check
    } else if (!this.#store.hasStore || (copy && Math.abs(now - copy.checkedAt) < TRUSTED_FOR)) {
      return copy && copy.entry.expiresAt > now ? copy.entry : undefined
    } else {
      const check = this.#check(slot, now)
      if (copy) {
        copy.checkedAt = now
        const shared = Promise.race([check, sleep(SHARED_WAIT, undefined, { ref: false })])
        copy.check = shared.finally(() => (copy.check = undefined))
      }
      return check
    }
    return this.inMemory(slot)
  }

  async #check(slot: CacheKey, now: number): Promise<CacheEntry | undefined> {
    const stored = decodeEntry(await this.#store.try((store) => store.get(storedKey(slot))))
    if (!stored && !this.inMemory(slot)) return undefined
    const droppedAt = Number(await this.#store.try((store) => store.get(droppedKey(slot.group)))) || 0
    const held = this.inMemory(slot)
    if (stored && stored.expiresAt > now && stored.startedAt >= droppedAt && stored.storedAt > (held?.storedAt ?? 0)) {
      this.#memory.set(slot, stored, now)
      return stored
    }
    if (!held || held.startedAt >= droppedAt) return held
    this.#memory.delete(slot.group, [slot.id])
    return undefined
  }

  async set(slot: CacheKey, entry: CacheEntry): Promise<void> {
    this.#memory.set(slot, entry, entry.storedAt)
    await this.#store.try((store) => store.set(storedKey(slot), encodeEntry(entry), entry.expiresAt - entry.storedAt))
  }

  /** A family's entries in both layers, less the stored pictures, which are large. */
  async entriesOf(family: string): Promise<CacheEntry[]> {
    const stored = await this.#store.try(async (store) => {
      const keys = (await store.keysOf(storedGroup(family))).filter((key) => !isImageKey(key))
      return Promise.all(keys.map((key) => store.get(key)))
    })
    return [...this.#memory.entriesOf(family), ...(stored ?? []).flatMap((value) => decodeEntry(value) ?? [])]
  }

  /** Removes a family, and voids until `until` what began before `at`. False if the store could not be told. */
  async invalidate(family: string, at: number, until: number): Promise<boolean> {
    this.#memory.delete(family)
    const isDropped = await this.#store.try(async (store) => {
      const [keys, earlier] = await Promise.all([store.keysOf(storedGroup(family)), store.get(droppedKey(family))])
      // First, since a full store refuses only what is added.
      if (keys.length > 0) await store.delete(storedGroup(family), keys)
      await store.set(droppedKey(family), String(Math.max(at, Number(earlier) || 0)), until - at)
      return true
    })
    // A look at the store may have brought one back meanwhile.
    this.#memory.delete(family)
    return isDropped ?? !this.#store.hasStore
  }

  /** Whether the store takes a change now, and has written every one before it. */
  async isWritable(): Promise<boolean> {
    const isWritten = await this.#store.try(async (store) => {
      await store.set('descry:cache:probe', '', COOLDOWN)
      // A lock is no reason to do without the store, which can still be read.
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

  /** Closing the connections fails the fetches under way, and the store is not to hold that against their sites. */
  detachStore(): void {
    this.#store.detach()
  }
}

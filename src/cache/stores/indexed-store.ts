import type { CacheStore } from '../../model/options/cache.ts'
import { groupOfKey, type Store } from './store.ts'

const MAX_KEYS_PER_GROUP = 200

/** The keys of a group, each with its expiry time. */
type Listing = [string, number][]

/**
 * Adapts a store that cannot list its keys, by storing a list of each group's keys. Two instances that write at once may
 * lose an item of that list. Such an entry is not deleted with its group, but the tombstone in `TieredStore` still
 * keeps it from being served.
 */
export function indexedStore(store: CacheStore): Store {
  const edits = new Map<string, Promise<unknown>>()
  const remove = (key: string): unknown => (store.delete ? store.delete(key) : store.set(key, '', 1000))

  async function listingOf(group: string): Promise<Listing> {
    const stored = await store.get(group)
    try {
      return (JSON.parse(stored as string) as Listing).filter(([, expiresAt]) => expiresAt > Date.now())
    } catch {
      return []
    }
  }

  /** Serialises the edits of each list within this process. */
  function edit(group: string, dropped: string[], added: Listing): Promise<unknown> {
    const write = async (): Promise<unknown> => {
      const kept = (await listingOf(group)).filter(([key]) => !dropped.includes(key))
      const listing = [...kept, ...added].slice(-MAX_KEYS_PER_GROUP)
      const ttl = Math.max(...listing.map(([, expiresAt]) => expiresAt)) - Date.now()
      return ttl > 0 ? store.set(group, JSON.stringify(listing), ttl) : remove(group)
    }
    const edited = (edits.get(group) ?? Promise.resolve()).then(write, write)
    edits.set(group, edited)
    return edited.finally(() => edits.get(group) === edited && edits.delete(group))
  }

  return {
    get: (key) => store.get(key),
    async set(key, value, ttl) {
      const group = groupOfKey(key)
      await store.set(key, value, ttl)
      if (group) await edit(group, [key], [[key, Date.now() + ttl]])
    },
    keysOf: async (group) => (await listingOf(group)).map(([key]) => key),
    delete: (group, keys) => Promise.all([...keys.map(remove), edit(group, keys, [])]),
  }
}

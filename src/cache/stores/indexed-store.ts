import type { CacheStore } from '../../model/options/cache.ts'
import { groupOfKey, type Store } from './store.ts'

const MOST_LISTED = 200

/** Each key, and when it expires. */
type Listing = [string, number][]

/**
 * For a store that cannot be searched, a family's keys are listed under its own. Two instances that write at once
 * may lose a line of that list. The entry is then not removed, but is still never served: see `Layers`.
 */
export function indexedStore(store: CacheStore): Store {
  const edits = new Map<string, Promise<unknown>>()
  const remove = (key: string): unknown => (store.delete ? store.delete(key) : store.set(key, '', 1000))

  async function listingOf(family: string): Promise<Listing> {
    const stored = await store.get(family)
    try {
      return (JSON.parse(stored as string) as Listing).filter(([, expiresAt]) => expiresAt > Date.now())
    } catch {
      return []
    }
  }

  /** Within a process, one edit of a list follows another. */
  function edit(family: string, dropped: string[], added: Listing): Promise<unknown> {
    const write = async (): Promise<unknown> => {
      const kept = (await listingOf(family)).filter(([key]) => !dropped.includes(key))
      const listing = [...kept, ...added].slice(-MOST_LISTED)
      const ttl = Math.max(...listing.map(([, expiresAt]) => expiresAt)) - Date.now()
      return ttl > 0 ? store.set(family, JSON.stringify(listing), ttl) : remove(family)
    }
    const edited = (edits.get(family) ?? Promise.resolve()).then(write, write)
    edits.set(family, edited)
    return edited.finally(() => edits.get(family) === edited && edits.delete(family))
  }

  return {
    get: (key) => store.get(key),
    async set(key, value, ttl) {
      const family = groupOfKey(key)
      await store.set(key, value, ttl)
      if (family) await edit(family, [key], [[key, Date.now() + ttl]])
    },
    keysOf: async (family) => (await listingOf(family)).map(([key]) => key),
    delete: (family, keys) => Promise.all([...keys.map(remove), edit(family, keys, [])]),
  }
}

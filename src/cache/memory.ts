import { LRUCache } from 'lru-cache'
import { type CacheEntry, groupsOf } from './entry.ts'
import { type CacheKey, IMAGE_SHARE } from './stores/store.ts'

/** The approximate bytes that the objects around one entry take. */
const OVERHEAD = 500

export interface MemoryCopy {
  group: string
  entry: CacheEntry
  /** The time at which it was last compared with the store. */
  checkedAt: number
  /** It is present while that comparison is in progress. */
  check?: Promise<unknown>
}

/** An LRU cache of entries, bounded by bytes. Images may take only a share of them, so that they cannot evict all previews. */
export class MemoryTier {
  readonly #maxBytes: number
  readonly #previews: LRUCache<string, MemoryCopy>
  readonly #images: LRUCache<string, MemoryCopy>
  readonly #groups = new Map<string, Set<string>>()

  constructor(maxBytes: number) {
    const createLru = (maxSize: number): LRUCache<string, MemoryCopy> =>
      new LRUCache({
        maxSize,
        // V8 uses two bytes for each character of a string that has any character outside Latin-1.
        sizeCalculation: ({ group, entry }, key) => OVERHEAD + 2 * (group.length + key.length + entry.body.length),
        dispose: ({ group, entry }, key) => {
          for (const each of groupsOf(group, entry)) this.#unlist(each, key)
        },
      })
    this.#maxBytes = maxBytes
    this.#previews = createLru(maxBytes)
    this.#images = createLru(Math.ceil(maxBytes * IMAGE_SHARE))
  }

  get bytes(): number {
    return this.#previews.calculatedSize + this.#images.calculatedSize
  }

  get({ id: key, isImage }: CacheKey): MemoryCopy | undefined {
    return (isImage ? this.#images : this.#previews).get(key)
  }

  set({ group, id: key, isImage }: CacheKey, entry: CacheEntry, checkedAt: number): void {
    const lru = isImage ? this.#images : this.#previews
    lru.delete(key)
    if (!lru.set(key, { group, entry, checkedAt }).has(key)) return
    for (const each of groupsOf(group, entry))
      this.#groups.set(each, (this.#groups.get(each) ?? new Set<string>()).add(key))
    while (this.bytes > this.#maxBytes && this.#previews.pop());
  }

  entriesOf(group: string): CacheEntry[] {
    const keys = [...(this.#groups.get(group) ?? [])]
    return keys.flatMap((key) => (this.#previews.peek(key) ?? this.#images.peek(key))?.entry ?? [])
  }

  delete(group: string, keys: Iterable<string> = this.#groups.get(group) ?? []): void {
    for (const key of keys) if (!this.#previews.delete(key)) this.#images.delete(key)
  }

  #unlist(group: string, gone: string): void {
    const keys = this.#groups.get(group)
    if (keys?.delete(gone) && keys.size === 0) this.#groups.delete(group)
  }
}

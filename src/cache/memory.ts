import { LRUCache } from 'lru-cache'
import type { CacheEntry } from './entry.ts'
import { type CacheKey, IMAGE_SHARE } from './stores/store.ts'

/** What the objects around one entry take. */
const OVERHEAD = 500

export interface MemoryCopy {
  family: string
  entry: CacheEntry
  /** When the store was last asked about it. */
  checkedAt: number
  /** While the store is being asked. */
  check?: Promise<unknown>
}

/** Entries up to a size, of which pictures may take only their share. The least used go first. */
export class MemoryTier {
  readonly #maxBytes: number
  readonly #previews: LRUCache<string, MemoryCopy>
  readonly #pictures: LRUCache<string, MemoryCopy>
  readonly #families = new Map<string, string[]>()

  constructor(maxBytes: number) {
    const shelf = (maxSize: number): LRUCache<string, MemoryCopy> =>
      new LRUCache({
        maxSize,
        // A string takes two bytes a character once it has any beyond Latin-1.
        sizeCalculation: ({ family, entry }, key) => OVERHEAD + 2 * (family.length + key.length + entry.body.length),
        dispose: ({ family }, key) => this.#unlist(family, key),
      })
    this.#maxBytes = maxBytes
    this.#previews = shelf(maxBytes)
    this.#pictures = shelf(Math.ceil(maxBytes * IMAGE_SHARE))
  }

  get bytes(): number {
    return this.#previews.calculatedSize + this.#pictures.calculatedSize
  }

  get({ id: key, isImage: isPicture }: CacheKey): MemoryCopy | undefined {
    return (isPicture ? this.#pictures : this.#previews).get(key)
  }

  set({ group: family, id: key, isImage: isPicture }: CacheKey, entry: CacheEntry, checkedAt: number): void {
    const shelf = isPicture ? this.#pictures : this.#previews
    shelf.delete(key)
    if (!shelf.set(key, { family, entry, checkedAt }).has(key)) return
    this.#families.set(family, (this.#families.get(family) ?? []).concat(key))
    while (this.bytes > this.#maxBytes && this.#previews.pop());
  }

  entriesOf(family: string): CacheEntry[] {
    const keys = this.#families.get(family) ?? []
    return keys.flatMap((key) => (this.#previews.peek(key) ?? this.#pictures.peek(key))?.entry ?? [])
  }

  delete(family: string, keys = this.#families.get(family) ?? []): void {
    for (const key of keys) if (!this.#previews.delete(key)) this.#pictures.delete(key)
  }

  #unlist(family: string, gone: string): void {
    const keys = this.#families.get(family)?.filter((key) => key !== gone) ?? []
    if (keys.length > 0) this.#families.set(family, keys)
    else this.#families.delete(family)
  }
}

import { LRUCache } from 'lru-cache'
import type { Entry } from './entry.ts'
import { PICTURES_SHARE, type Slot } from './stores/store.ts'

/** What the objects around one entry take. */
const OVERHEAD = 500

export interface Copy {
  family: string
  entry: Entry
  /** When the store was last asked about it. */
  checkedAt: number
  /** While the store is being asked. */
  check?: Promise<unknown>
}

/** Entries up to a size, of which pictures may take only their share. The least used go first. */
export class Memory {
  readonly #maxBytes: number
  readonly #previews: LRUCache<string, Copy>
  readonly #pictures: LRUCache<string, Copy>
  readonly #families = new Map<string, string[]>()

  constructor(maxBytes: number) {
    const shelf = (maxSize: number): LRUCache<string, Copy> =>
      new LRUCache({
        maxSize,
        // A string takes two bytes a character once it has any beyond Latin-1.
        sizeCalculation: ({ family, entry }, key) => OVERHEAD + 2 * (family.length + key.length + entry.body.length),
        dispose: ({ family }, key) => this.#unlist(family, key),
      })
    this.#maxBytes = maxBytes
    this.#previews = shelf(maxBytes)
    this.#pictures = shelf(Math.ceil(maxBytes * PICTURES_SHARE))
  }

  get bytes(): number {
    return this.#previews.calculatedSize + this.#pictures.calculatedSize
  }

  get({ key, isPicture }: Slot): Copy | undefined {
    return (isPicture ? this.#pictures : this.#previews).get(key)
  }

  set({ family, key, isPicture }: Slot, entry: Entry, checkedAt: number): void {
    const shelf = isPicture ? this.#pictures : this.#previews
    shelf.delete(key)
    if (!shelf.set(key, { family, entry, checkedAt }).has(key)) return
    this.#families.set(family, (this.#families.get(family) ?? []).concat(key))
    while (this.bytes > this.#maxBytes && this.#previews.pop());
  }

  entriesOf(family: string): Entry[] {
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

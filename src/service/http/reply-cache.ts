import { LRUCache } from 'lru-cache'
import type { CachedPreview } from '../../cache/previews.ts'
import { ownTurn } from '../../net/own-turn.ts'

/** A view of a shorter preview takes less time to build than it would cost in memory to keep. */
const MIN_PREVIEW_LENGTH = 256 * 1024
const TTL = 30_000

type Render = () => string | Promise<string>

/** Keeps the encoded replies that were recently built from large previews, so that a burst of hits builds each once. */
export class ReplyCache {
  readonly #bodies: LRUCache<string, Buffer>
  readonly #pending = new Map<string, Promise<Buffer>>()

  constructor(maxBytes: number) {
    this.#bodies = new LRUCache({
      maxSize: Math.ceil(maxBytes),
      sizeCalculation: (body, key) => body.length + key.length,
      ttl: TTL,
      ttlAutopurge: true,
    })
  }

  /** `variant` must return everything besides the preview that `render` depends on. */
  bodyOf(served: CachedPreview, variant: () => unknown, render: Render): string | Buffer | Promise<string | Buffer> {
    if (served.json.length < MIN_PREVIEW_LENGTH) return render()
    const key = `${served.version} ${JSON.stringify(variant())}`
    const known = this.#bodies.get(key) ?? this.#pending.get(key)
    if (known) return known
    const building = this.#build(key, render).finally(() => this.#pending.delete(key))
    this.#pending.set(key, building)
    return building
  }

  async #build(key: string, render: Render): Promise<Buffer> {
    await ownTurn()
    const body = Buffer.from(await render())
    this.#bodies.set(key, body)
    return body
  }
}

import { createCachedPreviewer } from './cache/previewer.ts'
import type { PreviewerOptions } from './model/options/index.ts'
import type { Rules } from './model/rules.ts'
import { nodeRuntime } from './pipeline/node-runtime.ts'
import { createUncachedPreviewer, type Previewer } from './pipeline/previewer.ts'

export { type Allowance, createLimiter, type Limiter } from './cache/rate-limiter.ts'
export type { CacheStore } from './model/options/cache.ts'
export type { PreviewerOptions } from './model/options/index.ts'
export * from './views/portable.ts'

/**
 * Creates a previewer with its own options, connections and cache.
 *
 * @example
 * const previewer = createPreviewer({ timeout: 5000 })
 * const { title } = await previewer.preview('example.com')
 * await previewer.close()
 */
export function createPreviewer<const R extends Rules = Rules>(options?: PreviewerOptions<R>): Previewer<R> {
  return createCachedPreviewer(nodeRuntime({ backoff: true, cachesFavicons: true }), options)
}

const shared = createUncachedPreviewer(nodeRuntime())

/**
 * Fetches a link and resolves to its preview. It caches nothing. Rejects with a `DescryError`.
 *
 * @example
 * const { title, image } = await preview('example.com/post')
 */
export const preview: Previewer['preview'] = shared.preview

/**
 * Previews the links in a text concurrently, and resolves to one result for each link, in order.
 *
 * @example
 * for (const { url, preview, error } of await previewText(message)) console.log(url, preview?.title ?? error?.code)
 */
export const previewText: Previewer['previewText'] = shared.previewText

/**
 * Previews a page or a file that you already have. It makes no request.
 *
 * @example
 * const { title } = await extract({ url: 'https://example.com/', body: '<title>Hello</title>' })
 */
export const extract: Previewer['extract'] = shared.extract

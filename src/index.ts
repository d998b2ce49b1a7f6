import { createCachedPreviewer } from './cache/previewer.ts'
import type { PreviewerOptions } from './model/options/index.ts'
import type { Rules } from './model/rules.ts'
import { fullState } from './net/politeness/shared-state.ts'
import { nodeRuntime } from './pipeline/node-runtime.ts'
import { createUncachedPreviewer, type Previewer } from './pipeline/previewer.ts'

export { type Allowance, createLimiter, type Limiter } from './cache/rate-limiter.ts'
export type { CacheStore } from './model/options/cache.ts'
export type { PreviewerOptions } from './model/options/index.ts'
export * from './views/portable.ts'

/**
 * A previewer with options, connections and a cache of its own.
 *
 * @example
 * const previewer = createPreviewer({ timeout: 5000 })
 * const { title } = await previewer.preview('example.com')
 * await previewer.close()
 */
export function createPreviewer<const R extends Rules = Rules>(options?: PreviewerOptions<R>): Previewer<R> {
  return createCachedPreviewer(nodeRuntime(fullState()), options)
}

const shared = createUncachedPreviewer(nodeRuntime())

/**
 * Fetches a link and gives its preview. Rejects with a `DescryError`.
 *
 * @example
 * const { title, image } = await preview('example.com/post')
 */
export const preview: Previewer['preview'] = shared.preview

/**
 * Previews the links in a text side by side, and gives a result for each, in order.
 *
 * @example
 * for (const { url, preview, error } of await previewText(message)) console.log(url, preview?.title ?? error?.code)
 */
export const previewText: Previewer['previewText'] = shared.previewText

/**
 * The preview of a page or a file that you already have. Makes no request.
 *
 * @example
 * const { title } = await extract({ url: 'https://example.com/', body: '<title>Hello</title>' })
 */
export const extract: Previewer['extract'] = shared.extract

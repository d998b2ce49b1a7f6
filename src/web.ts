// The entry for runtimes that have only `fetch`.

import type { TextOptions } from './model/options/index.ts'
import type { Rules } from './model/rules.ts'
import { createUncachedPreviewer, type Previewer } from './pipeline/previewer.ts'
import { webRuntime } from './pipeline/web-runtime.ts'

export * from './views/portable.ts'

/** A previewer with options of its own. Here it has no cache. */
export function createPreviewer<const R extends Rules = Rules>(options?: TextOptions<R>): Previewer<R> {
  return createUncachedPreviewer(webRuntime({ backoff: true }), options)
}

const shared = createUncachedPreviewer(webRuntime())

/** Fetches a link and returns its preview. Rejects with a `DescryError`. */
export const preview: Previewer['preview'] = shared.preview

/** Previews the links in a text concurrently, and returns a result for each, in order. */
export const previewText: Previewer['previewText'] = shared.previewText

/** Returns the preview of a page or a file that you already have. It makes no request. */
export const extract: Previewer['extract'] = shared.extract

// The entry for runtimes that have only `fetch`. index.ts describes each function.

import type { TextOptions } from './model/options/index.ts'
import type { Rules } from './model/rules.ts'
import { createUncachedPreviewer, type Previewer } from './pipeline/previewer.ts'
import { webRuntime } from './pipeline/web-runtime.ts'

export * from './views/portable.ts'

/** A previewer with options of its own. Here it has no cache. */
export function createPreviewer<const R extends Rules = Rules>(options?: TextOptions<R>): Previewer<R> {
  return createUncachedPreviewer(webRuntime(), options)
}

export const { preview, previewText, extract }: Previewer = createUncachedPreviewer(webRuntime())

import type { Resource } from '../model/resource.ts'
import { makeRereadable } from '../readers/imaging/rereadable.ts'
import { type ReadFailure, tryRead } from '../readers/read.ts'
import type { ReaderHooks } from '../readers/reader.ts'
import type { Reading } from '../readers/reading.ts'
import { renderIfEnabled } from '../readers/rendering/index.ts'
import type { Run } from '../readers/run.ts'
import { unpackIfSavedPage } from '../readers/saved/index.ts'

export type OpenResource = () => Resource | Promise<Resource>

/** Reads the page or the file while the readers prefetch. If that fails, a reader may supply a substitute. */
export async function open(openResource: OpenResource, readers: readonly ReaderHooks[], run: Run): Promise<Reading> {
  // Both must settle before anything is thrown, or the other's request would outlive the preview.
  const [loaded, prefetched] = await Promise.allSettled([
    load(openResource, readers, run),
    Promise.all(readers.map((reader) => reader.prefetch?.())),
  ])
  if (prefetched.status === 'rejected') throw prefetched.reason
  const result = loaded.status === 'fulfilled' ? loaded.value : { error: loaded.reason }
  if (!('error' in result)) return result
  run.settings.signal?.throwIfAborted()
  for (const reader of readers) {
    const substitute = await reader.recover?.(result)
    if (substitute) return substitute
  }
  throw result.error
}

async function load(
  openResource: OpenResource,
  readers: readonly ReaderHooks[],
  run: Run,
): Promise<Reading | ReadFailure> {
  for (const reader of readers) {
    const resolved = await reader.resolve?.()
    if (resolved) return resolved
  }
  const result = await tryRead(makeRereadable(await unpackIfSavedPage(await openResource(), run), run), run)
  return 'error' in result ? result : renderIfEnabled(result, run)
}

import type { Resource } from '../model/resource.ts'
import { findRefreshTarget } from '../readers/html/client-redirects/refresh.ts'
import { makeRereadable } from '../readers/imaging/rereadable.ts'
import { type ReadFailure, tryRead } from '../readers/read.ts'
import type { ReaderHooks } from '../readers/reader.ts'
import { emptyReading, type Reading } from '../readers/reading.ts'
import { renderIfEnabled } from '../readers/rendering/index.ts'
import type { Run } from '../readers/run.ts'
import { unpackIfSavedPage } from '../readers/saved/index.ts'

export type OpenResource = () => Resource | Promise<Resource>

/** Reads the link, and has the readers start their side requests as soon as the page shows what they will need. */
export async function open(openResource: OpenResource, readers: readonly ReaderHooks[], run: Run): Promise<Reading> {
  if (!run.sideFetcher) return readOrRecover(openResource, readers, run)
  const starting: Promise<unknown>[] = []
  const anticipate = (soFar: Reading): void => {
    // An archived copy needs other requests than the page that it shows.
    if (soFar.response?.headers.get('memento-datetime')) return
    // An error here is not lost, because `read` takes the same steps and meets it again.
    starting.push(Promise.allSettled(readers.map(async (reader) => reader.anticipate?.(soFar))))
  }
  const onHead: Run['onHead'] = (page, response) => {
    const isTheLinksPage = response.status < 300 && !findRefreshTarget(page)
    if (isTheLinksPage) anticipate({ ...emptyReading(page.url), page, response })
  }
  try {
    const reading = await readOrRecover(openResource, readers, { ...run, onHead })
    run.sideRequests.limitWait(run.plan.extrasWait)
    anticipate(reading)
    return reading
  } finally {
    // A request that started after the preview had ended would not be aborted.
    await Promise.all(starting)
  }
}

/** Reads the page or the file while the readers prefetch. If that fails, a reader may supply a substitute. */
async function readOrRecover(openResource: OpenResource, readers: readonly ReaderHooks[], run: Run): Promise<Reading> {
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

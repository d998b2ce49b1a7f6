import type { Resource } from '../model/resource.ts'
import { makeRereadable } from '../readers/imaging/rereadable.ts'
import { read } from '../readers/read.ts'
import type { ReaderHooks } from '../readers/reader.ts'
import type { Reading } from '../readers/reading.ts'
import { renderIfEnabled } from '../readers/rendering/index.ts'
import type { Run } from '../readers/run.ts'
import { unpackIfSavedPage } from '../readers/saved/index.ts'

export type OpenResource = () => Resource | Promise<Resource>

/** Reads the page or the file, while the readers ask what they can without it. */
export async function open(openResource: OpenResource, inquiries: readonly ReaderHooks[], run: Run): Promise<Reading> {
  const [loaded, asked] = await Promise.allSettled([
    load(openResource, inquiries, run),
    Promise.all(inquiries.map((inquiry) => inquiry.prefetch?.())),
  ])
  if (asked.status === 'rejected') throw asked.reason
  if (loaded.status === 'fulfilled') return loaded.value
  run.settings.signal?.throwIfAborted()
  for (const inquiry of inquiries) {
    const standIn = await inquiry.recover?.(loaded.reason)
    if (standIn) return standIn
  }
  throw loaded.reason
}

async function load(openResource: OpenResource, inquiries: readonly ReaderHooks[], run: Run): Promise<Reading> {
  for (const inquiry of inquiries) {
    const answer = await inquiry.resolve?.()
    if (answer) return answer
  }
  const resource = makeRereadable(await unpackIfSavedPage(await openResource(), run), run)
  return renderIfEnabled(await read(resource, run), run)
}

import type { Resource } from '../model/resource.ts'
import { rereadable } from '../readers/pictures/rereadable.ts'
import { read } from '../readers/read.ts'
import type { Inquiry } from '../readers/reader.ts'
import type { Reading } from '../readers/reading.ts'
import { rendered } from '../readers/rendering/index.ts'
import type { Run } from '../readers/run.ts'
import { unpacked } from '../readers/saved/index.ts'

export type OpenResource = () => Resource | Promise<Resource>

/** Reads the page or the file, while the readers ask what they can without it. */
export async function open(openResource: OpenResource, inquiries: readonly Inquiry[], run: Run): Promise<Reading> {
  const [loaded, asked] = await Promise.allSettled([
    load(openResource, inquiries, run),
    Promise.all(inquiries.map((inquiry) => inquiry.meanwhile?.())),
  ])
  if (asked.status === 'rejected') throw asked.reason
  if (loaded.status === 'fulfilled') return loaded.value
  run.settings.signal?.throwIfAborted()
  for (const inquiry of inquiries) {
    const standIn = await inquiry.rescue?.(loaded.reason)
    if (standIn) return standIn
  }
  throw loaded.reason
}

async function load(openResource: OpenResource, inquiries: readonly Inquiry[], run: Run): Promise<Reading> {
  for (const inquiry of inquiries) {
    const answer = await inquiry.answer?.()
    if (answer) return answer
  }
  const resource = rereadable(await unpacked(await openResource(), run), run)
  return rendered(await read(resource, run), run)
}

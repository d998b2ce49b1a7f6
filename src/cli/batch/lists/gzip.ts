import { pipeline, Readable } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { type ListContext, listError } from './context.ts'

export const GZIP_SIGNATURE = '\x1f\x8b'

/** Unpacks a stream of gzip. It throws if the data is damaged, so that half a link is never taken for a whole one. */
export async function* gunzip(
  bytes: AsyncIterable<Uint8Array>,
  list: ListContext,
  maxBytes = Number.POSITIVE_INFINITY,
): AsyncGenerator<Uint8Array> {
  let length = 0
  try {
    for await (const chunk of pipeline(Readable.from(bytes), createGunzip(), () => {})) {
      length += chunk.length
      if (length > maxBytes) throw listError(list, `unpacks to more than ${maxBytes / 2 ** 20} MB. Download it first`)
      yield chunk
    }
  } catch (cause) {
    if (!String(Object(cause).code).startsWith('Z_')) throw cause
    throw listError(list, 'is a gzip file that is cut off or damaged. Get a new copy', cause)
  }
}

import { chunkSource, readAtLeast } from '../model/bytes.ts'
import { DescryError } from '../model/errors.ts'
import type { ByteSource, Resource } from '../model/resource.ts'
import type { Fetcher, RequestOptions } from './fetcher.ts'
import { contentRangeOf, isCompressed } from './transport.ts'

// A server that is asked for a whole file sends megabytes before it notices that the client has disconnected. A large
// file is therefore fetched with range requests (RFC 9110, section 14), which its reader sees as one body.

const PART = 64 * 1024
const FIRST_PART = { range: `bytes=0-${PART - 1}`, 'accept-encoding': 'identity' }
const REFUSES_RANGE = [400, 416]
const MIN_SIZE_FOR_RANGES = 512 * 1024

const offersRanges = ({ headers }: Resource): boolean => /\bbytes\b/i.test(headers.get('accept-ranges') ?? '')

/** Express and Varnish answer a range with 206 whatever the status was, so an error page must be refetched whole. */
const mayHideStatus = ({ headers }: Resource): boolean => /html|json/i.test(headers.get('content-type') ?? '')

export async function openWithRanges(url: URL, fetcher: Fetcher, request: RequestOptions = {}): Promise<Resource> {
  const asWhole = async (opened: Resource): Promise<Resource> => {
    const { status, size, follow } = opened
    const resource: Resource = { ...opened, follow: follow && (async (next) => asWhole(await follow(next))) }
    if (status !== 206 && !REFUSES_RANGE.includes(status)) {
      // A later range may still work: a cache ignores ranges while it fills, and a server ignores them when it compresses.
      return offersRanges(opened) || isCompressed(opened) ? resource : { ...resource, openRange: undefined }
    }
    const part = mayHideStatus(opened) ? undefined : contentRangeOf(opened)
    if (part?.start === 0 && size !== undefined)
      return { ...resource, status: 200, body: concatenateRanges(opened, size) }
    if (part?.start === 0 && part.end === part.total) return { ...resource, status: 200 }
    // An empty file has no range, a compressed part cannot be continued, and some servers get ranges wrong.
    opened.body.cancel()
    return opened.reopen?.() ?? opened
  }
  return asWhole(await fetcher.open(url, { ...request, headers: { ...request.headers, ...FIRST_PART } }))
}

/** If a whole-file response turns out to be large, reads its start, disconnects, and continues with range requests. */
export async function switchToRanges(resource: Resource): Promise<Resource> {
  const { body, size = 0, headers } = resource
  if (size < MIN_SIZE_FOR_RANGES || !offersRanges(resource) || headers.get('content-range')) return resource
  const pieces: Uint8Array[] = []
  try {
    await readAtLeast(body, PART, pieces)
  } catch (error) {
    return { ...resource, body: chunkSource(pieces, { read: () => Promise.reject(error), cancel: body.cancel }) }
  }
  body.cancel()
  return { ...resource, body: concatenateRanges({ ...resource, body: chunkSource(pieces) }, size) }
}

/** Yields the first part, and requests each further part only when the reader gets to it. */
function concatenateRanges(first: Resource, size: number): ByteSource {
  let part = first.body
  let partStart = 0
  let offset = 0
  return {
    async read() {
      for (;;) {
        const piece = await part.read()
        offset += piece?.length ?? 0
        if (piece || offset >= size) return piece
        if (offset === partStart) throw interrupted(first.url)
        const end = Math.min(size, offset + Math.max(PART, offset >> 2))
        part = (await first.openRange?.(offset, end)) ?? (await reopenedAt(offset, first))
        partStart = offset
      }
    },
    cancel: () => part.cancel(),
  }
}

const interrupted = ({ host }: URL): DescryError =>
  new DescryError('network', `${host} stopped sending the file, or the file changed. Try again.`)

/** Fetches the whole file again and skips to `offset`, because some servers advertise ranges and then ignore them. */
async function reopenedAt(offset: number, first: Resource): Promise<ByteSource> {
  if (!first.reopen) throw interrupted(first.url)
  const { status, size = first.size, headers, body } = await first.reopen()
  const isSame = ['etag', 'last-modified'].every((name) => headers.get(name) === first.headers.get(name))
  if (status === 200 && size === first.size && isSame) {
    for (let left = offset, piece = await body.read(); piece; piece = await body.read()) {
      if (piece.length > left) return chunkSource([piece.subarray(left)], body)
      left -= piece.length
    }
  }
  body.cancel()
  throw interrupted(first.url)
}

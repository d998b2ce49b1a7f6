import { chunkSource, readAtLeast } from '../model/bytes.ts'
import { DescryError } from '../model/errors.ts'
import type { ByteSource, Resource } from '../model/resource.ts'
import type { Fetcher, RequestOptions } from './fetcher.ts'
import { contentRangeOf, isCompressed } from './transport.ts'

// A server that is asked for a whole file has sent megabytes before it sees the hang-up. So a large file is asked
// for in parts, which its reader sees as one body.

const PART = 64 * 1024
const FIRST_PART = { range: `bytes=0-${PART - 1}`, 'accept-encoding': 'identity' }
const REFUSES_RANGE = [400, 416]
const WORTH_HANGING_UP = 512 * 1024

const offersRanges = ({ headers }: Resource): boolean => /\bbytes\b/i.test(headers.get('accept-ranges') ?? '')

/** Express and Varnish answer a range with 206 whatever the status was, so only the whole tells an error page. */
const mayHideStatus = ({ headers }: Resource): boolean => /html|json/i.test(headers.get('content-type') ?? '')

export async function openWithRanges(url: URL, fetcher: Fetcher, request: RequestOptions = {}): Promise<Resource> {
  const asWhole = async (opened: Resource): Promise<Resource> => {
    const { status, size, follow } = opened
    const resource: Resource = { ...opened, follow: follow && (async (next) => asWhole(await follow(next))) }
    if (status !== 206 && !REFUSES_RANGE.includes(status)) {
      // A cache that offers ranges may ignore one while it fills, and a server while it compresses.
      return offersRanges(opened) || isCompressed(opened) ? resource : { ...resource, openRange: undefined }
    }
    const part = mayHideStatus(opened) ? undefined : contentRangeOf(opened)
    if (part?.start === 0 && size !== undefined) return { ...resource, status: 200, body: continued(opened, size) }
    if (part?.start === 0 && part.end === part.total) return { ...resource, status: 200 }
    // An empty file has no range, a compressed part cannot be continued, and some servers get ranges wrong.
    opened.body.cancel()
    return opened.reopen?.() ?? opened
  }
  return asWhole(await fetcher.open(url, { ...request, headers: { ...request.headers, ...FIRST_PART } }))
}

/** For a large file that was asked for whole: takes its start, hangs up at once, and goes on in parts. */
export async function switchToRanges(resource: Resource): Promise<Resource> {
  const { body, size = 0, headers } = resource
  if (size < WORTH_HANGING_UP || !offersRanges(resource) || headers.get('content-range')) return resource
  const pieces: Uint8Array[] = []
  try {
    await readAtLeast(body, PART, pieces)
  } catch (error) {
    return { ...resource, body: chunkSource(pieces, { read: () => Promise.reject(error), cancel: body.cancel }) }
  }
  body.cancel()
  return { ...resource, body: continued({ ...resource, body: chunkSource(pieces) }, size) }
}

/** The first part, and then further ones for as long as they are read. */
function continued(first: Resource, size: number): ByteSource {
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

/** Some servers offer ranges and then ignore them. */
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

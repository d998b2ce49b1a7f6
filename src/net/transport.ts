import { streamSource } from '../model/bytes.ts'
import { DescryError } from '../model/errors.ts'
import type { Fetch, FetchInit } from '../model/options/fetching.ts'
import type { ByteSource, HeaderList } from '../model/resource.ts'
import { webUrl } from '../text/links/parse.ts'
import { markConnectError } from './connect-error.ts'

export interface OutgoingRequest extends Omit<FetchInit, 'redirect'> {
  /** The time allowed for connecting, in milliseconds. Only the built-in client can tell that from a slow response. */
  connectTimeout?: number
}

export interface Reply {
  status: number
  headers: HeaderList
  body: ByteSource
  /** The final URL, if the transport followed redirects by itself. */
  url?: URL
}

/** Sends one request without following redirects. */
export interface Transport {
  /** Whether it wraps a `fetch`, which reports network failures as a `TypeError`. From any other, that is a bug. */
  isFetch?: boolean
  send(url: URL, request: OutgoingRequest): Promise<Reply>
  close(): Promise<void>
}

export function replyOf(response: Response): Reply {
  const body = streamSource(response.body as ReadableStream<Uint8Array> | null)
  return { status: response.status, headers: response.headers, body }
}

export function fetchTransport(fetch: Fetch): Transport {
  return {
    isFetch: true,
    async send(url, { connectTimeout: _, ...request }) {
      const response = await (async () => fetch(url.href, { ...request, redirect: 'manual' }))().catch((error) => {
        throw markConnectError(error)
      })
      if (typeof response?.headers?.get !== 'function') {
        throw new DescryError('invalid_option', 'The option "fetch" must resolve to a Response.')
      }
      return { ...replyOf(response), url: response.redirected ? webUrl(response.url) : undefined }
    },
    close: async () => {},
  }
}

/** Returns the content codings in the order in which they were applied. It ignores junk such as charsets and `none`. */
export const codingsOf = ({ headers }: Pick<Reply, 'headers'>): string[] =>
  headers
    .get('content-encoding')
    ?.toLowerCase()
    .match(/\b(?:gzip|deflate|br|zstd)\b/g) ?? []

export const isCompressed = (reply: Reply): boolean => codingsOf(reply).length > 0

/** Returns the range of a 206 response, with an exclusive `end`. `total` is absent if the server does not know it. */
export function contentRangeOf({ status, headers }: Reply): { start: number; end: number; total?: number } | undefined {
  const range = status === 206 && /^bytes[ =](\d+)-(\d+)\/(?:(\d{1,15})$|\*)/i.exec(headers.get('content-range') ?? '')
  return range
    ? { start: Number(range[1]), end: Number(range[2]) + 1, total: Number(range[3]) || undefined }
    : undefined
}

/** Returns the size of the decoded file. It is unknown if the response is compressed. */
export function sizeOf(reply: Reply): number | undefined {
  if (isCompressed(reply)) return undefined
  if (reply.status === 206) return contentRangeOf(reply)?.total
  const length = reply.headers.get('content-length')
  return length && /^\d{1,15}$/.test(length) ? Number(length) : undefined
}

/** Whether a range response comes from the same version of the file as the first response. */
export function isSameFile(first: Reply, part: Reply): boolean {
  const agree = (a: unknown, b: unknown): boolean => !a || !b || a === b
  // Compressing a file changes its ETag.
  const validator = first.headers.get('etag') && !isCompressed(first) ? 'etag' : 'last-modified'
  return agree(sizeOf(first), sizeOf(part)) && agree(first.headers.get(validator), part.headers.get(validator))
}

import { chunkSource, streamSource } from '../model/bytes.ts'
import { parseContentType } from '../model/content-type.ts'
import { DescryError } from '../model/errors.ts'
import { type ByteSource, onlyContentType, type Resource } from '../model/resource.ts'
import type { Deadline } from '../net/deadline.ts'
import { networkError } from '../net/errors.ts'
import { replyOf, sizeOf } from '../net/transport.ts'
import { isFileName } from '../text/links/file-names.ts'
import { parseTypedLink, parseUrl } from '../text/links/parse.ts'

/** A page or a file that you already have, as `extract` takes it. */
export interface Content {
  /** The URL that the content came from. Relative URLs in the content are resolved against it. */
  url: string | URL
  /** The content itself. Prefer bytes to a string, so that Descry can detect the encoding. */
  body: string | Uint8Array | ArrayBuffer | AsyncIterable<Uint8Array> | ReadableStream<Uint8Array> | Blob | Response
  /** The `Content-Type` that the content was served with. Without it, the type is detected from the bytes. */
  contentType?: string | null
}

const isResponse = (value: unknown): value is Response =>
  typeof value === 'object' && value !== null && 'bodyUsed' in value && 'status' in value

/** This is the URL that browsers give to a document that has none. */
const NO_ADDRESS = 'about:blank'

function contentOfResponse(body: Response): Content {
  if (body.url) return { url: body.url, body }
  // `new Response(text)` sets this type for any string, so it says nothing about the content.
  const isDefaultType = body.headers.get('content-type') === 'text/plain;charset=UTF-8'
  return { url: NO_ADDRESS, body, contentType: isDefaultType ? 'text/html; charset=utf-8' : undefined }
}

export function parseContent(input: Content | Response): Content {
  if (typeof input !== 'object' || input === null) {
    throw new DescryError('invalid_option', 'extract takes { url, body } or a Response. To fetch a link, call preview.')
  }
  const content = isResponse(input) ? contentOfResponse(input) : input
  if (typeof (content.contentType ?? '') !== 'string') {
    throw new DescryError('invalid_option', 'The contentType must be a string, such as "text/html".')
  }
  if (content.url) return content
  throw new DescryError('invalid_url', 'The content has no address. Pass { url, body }; a Response can be the body.')
}

/** A `file:` URL or a file name is allowed here, because it only names the content and is never opened. */
export function urlOfContent({ url }: Content): URL {
  const text = String(url)
  if (isFileName(text)) return parseTypedLink(`https://${text}`)
  return (/^(?:file:|about:blank$)/i.test(text) && parseUrl(text)) || parseTypedLink(url)
}

export function resourceOf({ body, contentType }: Content, url: URL, deadline: Deadline): Resource {
  const common = { url, status: 200, redirects: [], headers: onlyContentType(contentType) }
  const inTime = (source: ByteSource): ByteSource => ({
    read: () => deadline.race(source.read().catch((error: unknown) => Promise.reject(networkError(error, url)))),
    cancel: source.cancel,
  })

  if (isResponse(body)) {
    if (body.bodyUsed)
      throw new DescryError('invalid_option', 'The Response has been read already. Pass a clone of it.')
    const reply = replyOf(body)
    return {
      ...common,
      ...reply,
      ...(contentType && { headers: common.headers }),
      body: inTime(reply.body),
      size: sizeOf(reply),
    }
  }
  if (typeof body === 'string') {
    // A string is already decoded, whatever encoding it declares.
    const { mime = /^\s*[^\s<]/.test(body) && !/<[a-z]/i.test(body) ? 'text/plain' : 'text/html' } =
      parseContentType(contentType)
    return {
      ...common,
      ...inMemory(new TextEncoder().encode(body)),
      headers: onlyContentType(`${mime}; charset=utf-8`),
    }
  }
  if (ArrayBuffer.isView(body))
    return { ...common, ...inMemory(new Uint8Array(body.buffer, body.byteOffset, body.byteLength)) }
  if (body instanceof ArrayBuffer) return { ...common, ...inMemory(new Uint8Array(body)) }
  if (body instanceof Blob) {
    const open = (start?: number, end?: number): ByteSource => inTime(streamSource(body.slice(start, end).stream()))
    const headers = onlyContentType(contentType ?? body.type)
    return { ...common, headers, body: open(), size: body.size, openRange: async (start, end) => open(start, end) }
  }
  if (typeof body === 'object' && body !== null && (Symbol.asyncIterator in body || 'getReader' in body)) {
    return { ...common, body: inTime(bytesOnly(streamSource(body))) }
  }
  throw new DescryError('invalid_option', 'The body must be a string, bytes, a stream of bytes, a Blob or a Response.')
}

function bytesOnly({ read, cancel }: ByteSource): ByteSource {
  const checked = (piece: Uint8Array | undefined): Uint8Array | undefined => {
    if (piece === undefined || ArrayBuffer.isView(piece)) return piece
    throw new DescryError('invalid_option', 'The stream must give bytes, not text. Open it with no encoding.')
  }
  return { read: () => read().then(checked), cancel }
}

function inMemory(bytes: Uint8Array): Pick<Resource, 'body' | 'size' | 'openRange'> {
  return {
    body: chunkSource([bytes]),
    size: bytes.length,
    openRange: async (start, end) => chunkSource([bytes.subarray(start, end)]),
  }
}

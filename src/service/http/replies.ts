import { hash } from 'node:crypto'
import type { FastifyReply, FastifyRequest } from 'fastify'
import { LRUCache } from 'lru-cache'
import type { CachedPreview } from '../../cache/previews.ts'
import type { Service } from '../service.ts'
import { Problem } from './problem.ts'

export const JSON_TYPE = 'application/json; charset=utf-8'

export type CacheHeaderInfo = Pick<CachedPreview, 'status' | 'ttl' | 'freshFor'> & {
  /** True if browsers and CDNs must not store the response. */
  isNoStore?: boolean
  /** True if the preview was fetched with credentials. */
  isPrivate?: boolean
}

const etagOf = (body: string | Buffer): string => `"${hash('sha1', body, 'base64url')}"`

/** Hashing the body is a large part of the cost of a cache hit, so the ETags of recent bodies are memoised. */
const etags = new LRUCache<string, string>({
  max: 256,
  maxSize: 2 * 1024 * 1024,
  sizeCalculation: (etag, body) => etag.length + body.length,
  memoMethod: etagOf,
})

const bufferEtags = new WeakMap<Buffer, string>()

function etagOfBuffer(body: Buffer): string {
  const etag = bufferEtags.get(body) ?? etagOf(body)
  bufferEtags.set(body, etag)
  return etag
}

/** Sends a body with its strong ETag, or a 304 or 412 for a conditional request (RFC 9110, section 13.2.2). */
export function sendWithEtag(reply: FastifyReply, etag: string, type: string, body: string | Buffer): FastifyReply {
  const { headers, method } = reply.request
  const { 'if-match': ifMatch, 'if-none-match': ifNoneMatch } = headers
  if (ifMatch !== undefined && ifMatch !== '*' && !ifMatch.split(',').some((tag) => tag.trim() === etag)) {
    throw new Problem(412, 'precondition_failed', 'The ETag does not match If-Match. Retry without that header.')
  }
  reply.header('etag', etag)
  // A CDN that compresses the body adds `W/` to the ETag. The substring match accepts that weak form too.
  if (ifNoneMatch === '*' || ifNoneMatch?.includes(etag)) {
    reply.code(304)
    // For an empty reply to HEAD, Fastify sends `Content-Length: 0`, which a cache might apply to its stored copy.
    if (method !== 'HEAD') return reply.send()
  }
  return reply.type(type).send(body)
}

/** Sends a response built from a cached preview. Its headers let a CDN cache it for as long as it stays fresh here. */
export function sendCached(
  reply: FastifyReply,
  { status, ttl, freshFor, isPrivate, isNoStore = status === 'BYPASS' }: CacheHeaderInfo,
  type: string,
  body: string | Buffer,
): FastifyReply {
  const etag = typeof body !== 'string' ? etagOfBuffer(body) : status === 'HIT' ? etags.memo(body) : etagOf(body)
  const lifetime = `${isPrivate || reply.request.key ? 'private' : 'public'}, max-age=${Math.round(freshFor / 1000)}`
  reply
    .header('x-cache-status', status)
    .header('x-cache-ttl', ttl)
    .header('cache-control', isNoStore ? 'no-store' : lifetime)
  return sendWithEtag(reply, etag, type, body)
}

/** Sends a view of a cached preview. It may depend only on the preview and the request's URL, as a large one is reused. */
export async function sendView(
  reply: FastifyReply,
  served: CachedPreview,
  type: string,
  render: () => string,
): Promise<FastifyReply> {
  const { request, server } = reply
  const body = await server.replyCache.bodyOf(served, () => [request.protocol, request.host, request.url], render)
  return sendCached(reply, served, type, body)
}

/** Sends an image that any site may embed. The Content-Security-Policy stops it from running scripts. */
export function sendImage(reply: FastifyReply, freshness: CacheHeaderInfo, type: string, bytes: Buffer): FastifyReply {
  reply
    .header('content-security-policy', "default-src 'none'; sandbox")
    .header('cross-origin-resource-policy', 'cross-origin')
  return sendCached(reply, freshness, type, bytes)
}

/** Returns the service's public base URL, without a trailing slash. */
export const publicUrl = ({ settings }: Service, request: FastifyRequest): string =>
  settings.publicUrl ?? `${request.protocol}://${request.host}`

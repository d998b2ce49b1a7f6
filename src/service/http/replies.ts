import { hash } from 'node:crypto'
import type { FastifyReply, FastifyRequest } from 'fastify'
import { LRUCache } from 'lru-cache'
import type { CachedPreview } from '../../cache/previews.ts'
import type { Service } from '../service.ts'
import { Problem } from './problem.ts'

export const JSON_TYPE = 'application/json; charset=utf-8'

export type CacheHeaderInfo = Pick<CachedPreview, 'status' | 'ttl' | 'freshFor'> & {
  /** No cache outside may store it. */
  isNoStore?: boolean
  /** It was fetched with credentials. */
  isPrivate?: boolean
}

const etagOf = (body: string | Buffer): string => `"${hash('sha1', body, 'base64url')}"`

/** Hashing a body is a good part of what a hit costs, so the latest tags are kept. */
const etags = new LRUCache<string, string>({
  max: 256,
  maxSize: 2 * 1024 * 1024,
  sizeCalculation: (etag, body) => etag.length + body.length,
  memoMethod: etagOf,
})

/** Sends a body with its strong tag, or what the request's conditions call for in its place (RFC 9110, 13.2.2). */
export function sendWithEtag(reply: FastifyReply, etag: string, type: string, body: string | Buffer): FastifyReply {
  const { headers, method } = reply.request
  const { 'if-match': ifMatch, 'if-none-match': ifNoneMatch } = headers
  if (ifMatch !== undefined && ifMatch !== '*' && !ifMatch.split(',').some((tag) => tag.trim() === etag)) {
    throw new Problem(412, 'precondition_failed', 'The reply is not the one that If-Match names. Ask without it.')
  }
  reply.header('etag', etag)
  // A CDN that compresses marks the tag as weak, which this look passes over.
  if (ifNoneMatch === '*' || ifNoneMatch?.includes(etag)) {
    reply.code(304)
    // To a HEAD, Fastify would state a length of 0, which a cache might take for that of its copy.
    if (method !== 'HEAD') return reply.send()
  }
  return reply.type(type).send(body)
}

/** Sends what was made from a cached preview, with the headers that let a CDN keep it for as long as we would. */
export function sendCached(
  reply: FastifyReply,
  { status, ttl, freshFor, isPrivate, isNoStore: isUnkept = status === 'BYPASS' }: CacheHeaderInfo,
  type: string,
  body: string | Buffer,
): FastifyReply {
  const etag = status === 'HIT' && typeof body === 'string' ? etags.memo(body) : etagOf(body)
  const lifetime = `${isPrivate || reply.request.key ? 'private' : 'public'}, max-age=${Math.round(freshFor / 1000)}`
  reply
    .header('x-cache-status', status)
    .header('x-cache-ttl', ttl)
    .header('cache-control', isUnkept ? 'no-store' : lifetime)
  return sendWithEtag(reply, etag, type, body)
}

/** Any page may show it, and it can run nothing. */
export function sendImage(reply: FastifyReply, freshness: CacheHeaderInfo, type: string, bytes: Buffer): FastifyReply {
  reply
    .header('content-security-policy', "default-src 'none'; sandbox")
    .header('cross-origin-resource-policy', 'cross-origin')
  return sendCached(reply, freshness, type, bytes)
}

/** Where readers reach the service, with no slash at the end. */
export const publicUrl = ({ settings }: Service, request: FastifyRequest): string =>
  settings.publicUrl ?? `${request.protocol}://${request.host}`

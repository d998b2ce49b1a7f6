import { hash } from 'node:crypto'
import type { FastifyReply, FastifyRequest } from 'fastify'
import { LRUCache } from 'lru-cache'
import type { Served } from '../../cache/previews.ts'
import type { Preview } from '../../model/preview.ts'
import type { Service } from '../service.ts'
import { Problem } from './problem.ts'

export const JSON_TYPE = 'application/json; charset=utf-8'

export type Freshness = Pick<Served, 'status' | 'ttl' | 'freshFor'> & {
  /** No cache outside may store it. */
  isUnkept?: boolean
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
export function sendTagged(reply: FastifyReply, etag: string, type: string, body: string | Buffer): FastifyReply {
  const { headers, method } = reply.request
  const { 'if-match': wanted, 'if-none-match': known } = headers
  if (wanted !== undefined && wanted !== '*' && !wanted.split(',').some((tag) => tag.trim() === etag)) {
    throw new Problem(412, 'precondition_failed', 'The reply is not the one that If-Match names. Ask without it.')
  }
  reply.header('etag', etag)
  // A CDN that compresses marks the tag as weak, which this look passes over.
  if (known === '*' || known?.includes(etag)) {
    reply.code(304)
    // To a HEAD, Fastify would state a length of 0, which a cache might take for that of its copy.
    if (method !== 'HEAD') return reply.send()
  }
  return reply.type(type).send(body)
}

/** Sends what was made from a cached preview, with the headers that let a CDN keep it for as long as we would. */
export function sendCached(
  reply: FastifyReply,
  { status, ttl, freshFor, isUnkept = status === 'BYPASS' }: Freshness,
  type: string,
  body: string | Buffer,
): FastifyReply {
  const etag = status === 'HIT' && typeof body === 'string' ? etags.memo(body) : etagOf(body)
  const lifetime = `${reply.request.key ? 'private' : 'public'}, max-age=${Math.round(freshFor / 1000)}`
  reply
    .header('x-cache-status', status)
    .header('x-cache-ttl', ttl)
    .header('cache-control', isUnkept ? 'no-store' : lifetime)
  return sendTagged(reply, etag, type, body)
}

/** Where readers reach the service, with no slash at the end. */
export const publicUrl = ({ settings }: Service, request: FastifyRequest): string =>
  settings.publicUrl ?? `${request.protocol}://${request.host}`

/** The address at which the service gives an image to anyone, scaled down to fit `size`. */
export function imageUrl(
  service: Service,
  request: FastifyRequest,
  url: string,
  size: { width?: number; height?: number } = {},
): string {
  if (!/^https?:/.test(url)) return url
  const query = new URLSearchParams({ url, signature: service.signer.sign(url) })
  for (const [name, pixels] of Object.entries(size)) if (pixels) query.set(name, String(pixels))
  return `${publicUrl(service, request)}/v1/image?${query}`
}

/** The preview with its pictures at the service's own addresses. */
export function withProxiedImages(service: Service, request: FastifyRequest, preview: Preview): Preview {
  const proxied = (url: string): string => imageUrl(service, request, url)
  const { image, icon, archive } = preview
  return {
    ...preview,
    image: image && { ...image, url: proxied(image.url) },
    icon: icon && { ...icon, url: proxied(icon.url) },
    archive: archive && {
      ...archive,
      icon: archive.icon && proxied(archive.icon),
      originalIcon: archive.originalIcon && proxied(archive.originalIcon),
    },
  }
}

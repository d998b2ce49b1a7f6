import type { FastifyInstance, FastifyRequest } from 'fastify'
import * as v from 'valibot'
import { parseContentType } from '../../model/content-type.ts'
import { ALL_OPTIONS } from '../../model/options/index.ts'
import { Deadline } from '../../net/deadline.ts'
import { MemoryBudget } from '../../net/memory-budget.ts'
import { HostLimiter } from '../../net/politeness/host-limiter.ts'
import type { Content } from '../../pipeline/input.ts'
import { previewContent } from '../../pipeline/start.ts'
import { misplacedParameter, parameter, parameters } from '../http/parameters.ts'
import { badRequest, overloaded, Problem } from '../http/problem.ts'
import { onReplyEnd } from '../http/reply-end.ts'
import { PREVIEW } from '../http/schemas.ts'
import { imageProxySettings, withProxiedImages } from '../images/proxied-urls.ts'
import type { Service } from '../service.ts'
import { PROXY_IMAGES } from './previews.ts'

/** Uploads are limited because each one holds a whole file in memory. */
const MAX_CONCURRENT_UPLOADS = 32
/** An upload of this size never waits for memory. */
const SMALL_UPLOAD_BYTES = 256 * 1024

const query = parameters({
  url: parameter('string', v.optional(v.string()), 'Where the page or file came from', 'a link'),
  proxyImages: PROXY_IMAGES,
})

const envelope = v.looseObject({ url: v.string(), body: v.string(), contentType: v.optional(v.string()) })

const schema = {
  summary: 'The preview of a page or a file that you have',
  description: 'Send the raw bytes, a form with one file, or JSON: { url, body, contentType }. Descry fetches nothing.',
  querystring: query.jsonSchema,
  body: { content: { '*/*': { schema: { type: 'string', format: 'binary' } } } },
  response: { 200: PREVIEW },
}

const placeholderUrl = (name = 'upload'): string => `file:///${encodeURIComponent(name)}`

async function readFormFile(body: Buffer, type: string, url: string | undefined): Promise<Content> {
  const form = await new Response(body, { headers: { 'content-type': type } }).formData().catch(() => undefined)
  const [file, another] = [...(form?.values() ?? [])].filter((value) => typeof value !== 'string')
  if (!file || another) throw badRequest('The form must hold one file.')
  const [misplaced] =
    [...(form ?? [])].find(([name, value]) => typeof value === 'string' && Object.hasOwn(ALL_OPTIONS, name)) ?? []
  if (misplaced) throw misplacedParameter(misplaced, 'query')
  const inForm = form?.get('url')
  return { url: url ?? (typeof inForm === 'string' ? inForm : placeholderUrl(file.name || undefined)), body: file }
}

/** Returns undefined for JSON of any other shape, which is then previewed as an ordinary file. */
async function readJsonEnvelope(bytes: Buffer): Promise<Content | undefined> {
  const json = await new Response(bytes).json().catch(() => undefined)
  if (!v.is(envelope, json)) return undefined
  const { url, body, contentType, ...others } = json
  const [misplaced] = Object.keys(others)
  if (misplaced !== undefined) throw misplacedParameter(misplaced, 'query')
  return { url, body, contentType }
}

async function readUpload({ body, headers }: FastifyRequest, url: string | undefined): Promise<Content> {
  if (!Buffer.isBuffer(body) || body.length === 0)
    throw badRequest('The request has no body. Send the page or the file as the body.')
  if (!/^(?:identity)?$/i.test(headers['content-encoding'] ?? '')) {
    throw new Problem(415, 'invalid_request', 'Send the body uncompressed.', { 'accept-encoding': 'identity' })
  }
  const type = headers['content-type'] ?? ''
  const { mime } = parseContentType(type)
  if (mime === 'multipart/form-data') return readFormFile(body, type, url)
  const wrapped = mime === 'application/json' && url === undefined ? await readJsonEnvelope(body) : undefined
  // curl sends this type by default, so it says nothing about the body.
  const contentType = mime === 'application/x-www-form-urlencoded' ? undefined : type
  return wrapped ?? { url: url ?? placeholderUrl(), body, contentType }
}

export async function extractRoutes(app: FastifyInstance, service: Service): Promise<void> {
  const uploads = new HostLimiter(
    MAX_CONCURRENT_UPLOADS,
    Math.min(MAX_CONCURRENT_UPLOADS, service.settings.maxConcurrent),
  )
  const budget = new MemoryBudget(service.workLimits.uploadBytes, 1)
  const { maxBytes, timeout } = service.settingsFor()
  app.removeAllContentTypeParsers()
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body))
  app.addHook('onRequest', async ({ ip, headers }, reply) => {
    const { granted, release } = uploads.acquire(ip, 'sheddable')
    if (!granted) throw overloaded()
    const reservation = budget.reserve()
    onReplyEnd(reply, () => {
      release()
      reservation.release()
    })
    const size = Math.min(maxBytes, Number(headers['content-length'] ?? maxBytes))
    const hasRoom = size > SMALL_UPLOAD_BYTES ? reservation.grow(size) : undefined
    if (!hasRoom) return
    const deadline = new Deadline(timeout / 2)
    await deadline
      .race(hasRoom)
      .catch(() => Promise.reject(overloaded()))
      .finally(() => deadline.end())
  })

  app.post('/v1/extract', { schema, bodyLimit: maxBytes }, async (request) => {
    const { url, proxyImages, options } = query.fromQuery(request.query)
    const settings = { ...service.settingsFor(options), ...(await imageProxySettings(proxyImages)) }
    const preview = await previewContent(await readUpload(request, url), settings, service.runtime)
    return proxyImages ? withProxiedImages(service, request, preview) : preview
  })
}

import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import type { Rules } from '../../model/rules.ts'
import { parseTypedLink, webUrl } from '../../text/links/parse.ts'
import { toMicrolink } from '../../views/compat/microlink.ts'
import { withIncluded } from '../access/caller-options.ts'
import { Problem, prepareErrorReply } from '../http/problem.ts'
import { type CacheHeaderInfo, JSON_TYPE, publicUrl, sendCached, sendImage } from '../http/replies.ts'
import { assertCaptureAllowed, type Capture, captureUrl, takeCapture } from '../images/capture.ts'
import { parseDataUrlImage } from '../images/convert.ts'
import type { Service } from '../service.ts'
import { fromMicrolinkQuery, type MicrolinkRequest, microlinkQuerySchema } from './microlink-query.ts'

const CODES: Record<string, string> = {
  invalid_url: 'EINVALURL',
  invalid_option: 'EINVALQUERY',
  blocked_address: 'EFORBIDDENURL',
  blocked_by_policy: 'EFORBIDDENURL',
  too_many_redirects: 'EMAXREDIRECTS',
  timeout: 'ETIMEOUT',
  unauthorized: 'EAUTH',
  rate_limited: 'ERATE',
}

function codeOf({ code, message }: Problem): string {
  if (message.startsWith('The option "ttl"')) return 'EINVALTTL'
  if (message.startsWith('The option "staleTtl"')) return 'EINVALSTTL'
  return CODES[code] ?? 'EFATAL'
}

const HEADER_PREFIX = 'x-api-header-'

/** Converts `x-api-header-*` headers to `headers.*` parameters. Microlink uses them to keep secrets out of the URL. */
const headersForSite = ({ headers }: FastifyRequest): [string, unknown][] =>
  Object.entries(headers)
    .filter(([name]) => name.startsWith(HEADER_PREFIX))
    .map(([name, value]) => [`headers.${name.slice(HEADER_PREFIX.length)}`, value])

interface MicrolinkResult {
  data: object
  freshness: CacheHeaderInfo
  captures: Capture[]
}

async function fetchResult(
  service: Service,
  request: FastifyRequest,
  params: MicrolinkRequest,
): Promise<MicrolinkResult> {
  const { url, options, shape, squareIcon } = params
  for (const kind of params.captures) assertCaptureAllowed(service, kind)
  const operator = service.settingsFor()
  const parts = params.parts.filter((part) => part !== 'probe' || operator.sideRequests)
  const { headers, timeout, force, ttl } = options
  const [served, ...captures] = await Promise.all([
    service.preview(
      url,
      parts.length > 0 ? withIncluded(operator, options, ...parts) : options,
      squareIcon && { internalSettings: { squareIcon } },
    ),
    ...params.captures.map((kind) => takeCapture(service, kind, url, { headers, timeout, force, ttl })),
  ])
  const files = captures.map((capture) => [
    capture.kind,
    { ...capture.media, url: captureUrl(service, request, capture) },
  ])
  const data = toMicrolink(
    served.preview,
    { ...shape, ...Object.fromEntries(files) },
    options.data as Rules | undefined,
  )
  return { data, freshness: served, captures }
}

/** Sends one field as the whole response. If the field is a file's URL, it sends or redirects to the file. */
async function sendField(
  reply: FastifyReply,
  service: Service,
  path: string[],
  { data, freshness, captures }: MicrolinkResult,
): Promise<FastifyReply> {
  const value = path.reduce<unknown>(
    (holder, key) => (Object.hasOwn(Object(holder), key) ? Object(holder)[key] : undefined),
    data,
  )
  if (value === undefined || value === null)
    throw new Problem(404, 'not_found', `This link has no ${path.join('.').slice(0, 100)}.`)
  if (typeof value === 'object') return sendCached(reply, freshness, JSON_TYPE, JSON.stringify(value))
  const [field] = path
  const isFile = path.length === 2 && path[1] === 'url'
  const capture = isFile && captures.find(({ kind }) => kind === field)
  if (capture) return sendImage(reply, freshness, capture.mime, capture.bytes)
  if (isFile && (field === 'image' || field === 'logo')) {
    const { mime, base64 } =
      parseDataUrlImage({ url: String(value) }) ?? (await service.image(parseTypedLink(String(value))))
    return sendImage(reply, freshness, mime, Buffer.from(base64, 'base64'))
  }
  // Video and audio are redirected, because they can be of any size and players use range requests.
  const recording = isFile && (field === 'video' || field === 'audio') && webUrl(String(value))
  return recording
    ? reply.redirect(recording.href)
    : sendCached(reply, freshness, 'text/plain; charset=utf-8', String(value))
}

const schema = { summary: "Microlink's API", querystring: microlinkQuerySchema }

export async function microlinkRoutes(app: FastifyInstance, service: Service): Promise<void> {
  app.setErrorHandler((error, request, reply) => {
    const problem = prepareErrorReply(reply, error)
    const { status, message } = problem
    return reply.type(JSON_TYPE).send({
      status: status < 500 ? 'fail' : 'error',
      code: codeOf(problem),
      message,
      // The mql client reads its error description from here.
      data: { url: message },
      more: `${publicUrl(service, request)}/docs`,
      id: request.id,
    })
  })

  for (const path of ['/compat/microlink', '/compat/microlink/']) {
    app.get(path, path.endsWith('/') ? {} : { schema }, async (request, reply) => {
      const forSite = headersForSite(request)
      const query = { ...(request.query as object), ...Object.fromEntries(forSite) }
      const params = fromMicrolinkQuery(query, service.settings.allowRender)
      const result = await fetchResult(service, request, params)
      // Browsers and CDNs cache by URL, which does not include these headers.
      if (forSite.length > 0) result.freshness = { ...result.freshness, isNoStore: true }
      if (params.embed) return sendField(reply, service, params.embed, result)
      return sendCached(reply, result.freshness, JSON_TYPE, JSON.stringify({ status: 'success', data: result.data }))
    })
  }
}

import { randomUUID } from 'node:crypto'
import { type IncomingMessage, STATUS_CODES } from 'node:http'
import type { Socket } from 'node:net'
import { type FastifyBaseLogger, type FastifyInstance, fastify, LogController, type RouteOptions } from 'fastify'
import { words } from '../text/patterns.ts'
import type { ApiKey } from './access/access.ts'
import { editorJsRoutes } from './compat/editorjs.ts'
import { firecrawlRoutes } from './compat/firecrawl.ts'
import { iframelyRoutes } from './compat/iframely.ts'
import { microlinkRoutes } from './compat/microlink.ts'
import { socialOEmbedRoutes } from './compat/social-oembed.ts'
import { summalyRoutes } from './compat/summaly.ts'
import { unfurlistRoutes } from './compat/unfurlist.ts'
import { limitLargeReplies } from './http/large-replies.ts'
import { Problem, problemJson, sendProblem } from './http/problem.ts'
import { ReplyCache } from './http/reply-cache.ts'
import { openQueue } from './jobs/open.ts'
import { drainOnClose } from './process/drain.ts'
import { createMetrics, type MetricsGatherer } from './process/metrics.ts'
import { instrumentRequests } from './process/request-log.ts'
import { appLinkRoutes } from './routes/app-links.ts'
import { captureRoutes } from './routes/capture.ts'
import { cardRoutes } from './routes/card.ts'
import { extractRoutes } from './routes/extract.ts'
import { imageRoutes } from './routes/image.ts'
import { jobRoutes } from './routes/jobs/index.ts'
import { mcpRoutes } from './routes/mcp.ts'
import { oembedRoutes } from './routes/oembed.ts'
import { operationRoutes } from './routes/operations.ts'
import { pageRoutes } from './routes/page.ts'
import { previewRoutes } from './routes/previews.ts'
import { readRoutes } from './routes/read.ts'
import { screenshotRoutes } from './routes/screenshot.ts'
import type { Service } from './service.ts'

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The route needs no API key. It does not count against the rate limit unless it calls `access.charge`. */
    isPublic?: boolean
    /** Returns true if this request needs no API key. It is then rate-limited by IP address. */
    isExemptFromKey?(request: FastifyRequest): boolean
    /** The cost of a request against the rate limit, 1 by default. Routes that are free or charge per link use 0. */
    cost?: number
  }
  interface FastifyInstance {
    replyCache: ReplyCache
  }
  interface FastifyRequest {
    /** The caller's API key. It is undefined if the service has no keys or the request needs none. */
    key?: ApiKey
    problemCode?: string
    /** The links that failed in a batch request. The request itself still succeeds. */
    failedLinks?: { url: string; code: string }[]
  }
  interface FastifySchema {
    /** A route with a summary is in the OpenAPI document. */
    summary?: string
    description?: string
  }
}

const ROUTE_GROUPS = [
  previewRoutes,
  extractRoutes,
  imageRoutes,
  cardRoutes,
  readRoutes,
  mcpRoutes,
  screenshotRoutes,
  jobRoutes,
  oembedRoutes,
  appLinkRoutes,
  microlinkRoutes,
  unfurlistRoutes,
  socialOEmbedRoutes,
  iframelyRoutes,
  summalyRoutes,
  editorJsRoutes,
  firecrawlRoutes,
  captureRoutes,
  pageRoutes,
]

/** This leaves room for the longest allowed link after percent-encoding. */
const MAX_HEADER_BYTES = 64 * 1024
const REQUEST_TIMEOUT = 30_000
const DRAIN_MARGIN = 5000
const CORS_EXPOSED_HEADERS =
  words(`etag retry-after x-cache-status x-cache-ttl x-rate-limit-limit x-rate-limit-remaining
  x-rate-limit-reset x-request-id x-response-time`)

function requestIdOf({ headers }: IncomingMessage): string {
  const given = headers['x-request-id']
  return typeof given === 'string' && /^[\w.:=-]{1,128}$/.test(given) ? given : randomUUID()
}

let pendingTick: Promise<void> | undefined

/**
 * Resolves once the event loop has read every request that arrived in this turn. All of them share one promise, so they
 * go through each later step as a batch and their replies are written together. Under load, this takes much less CPU
 * time than handling each request from start to finish.
 */
function waitForOtherRequests(): Promise<void> {
  pendingTick ??= new Promise((resolve) =>
    setImmediate(() => {
      pendingTick = undefined
      resolve()
    }),
  )
  return pendingTick
}

/** Answers with a problem document when Node's HTTP parser rejects a request or times out. */
function handleClientError({ code }: NodeJS.ErrnoException, socket: Socket): void {
  let problem = new Problem(400, 'invalid_request', 'The request is not valid HTTP.')
  if (code === 'HPE_HEADER_OVERFLOW') problem = new Problem(431, 'too_large', 'The URL and headers are over 64 KiB.')
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT') problem = new Problem(408, 'timeout', 'The request took too long to arrive.')
  const body = problemJson(problem)
  const head = [
    `HTTP/1.1 ${problem.status} ${STATUS_CODES[problem.status]}`,
    `date: ${new Date().toUTCString()}`,
    'content-type: application/problem+json',
    `content-length: ${body.length}`,
    'connection: close',
  ]
  if (socket.writable) socket.write(`${head.join('\r\n')}\r\n\r\n${body}`)
  socket.destroy()
}

function routingProblem(app: FastifyInstance, url: string): Problem {
  const allow = (['GET', 'HEAD', 'POST', 'DELETE'] as const)
    .filter((method) => app.findRoute({ method, url }))
    .join(', ')
  return allow
    ? new Problem(405, 'method_not_allowed', `This route only allows ${allow}.`, { allow })
    : new Problem(404, 'not_found', 'There is no such route. See /openapi.json.')
}

function createBaseApp({ log, settings }: Service): FastifyInstance {
  const app = fastify({
    // Fastify's request log includes the query string, which may contain the API key.
    logController: new LogController({ disableRequestLogging: true }),
    // Creating a child logger per request is costly, and few lines need the request id. Those lines add it themselves.
    childLoggerFactory: () => log as FastifyBaseLogger,
    genReqId: requestIdOf,
    trustProxy: settings.trustProxy.length > 0 && [...settings.trustProxy],
    http: { maxHeaderSize: MAX_HEADER_BYTES },
    requestTimeout: REQUEST_TIMEOUT,
    return503OnClosing: false,
    clientErrorHandler: handleClientError,
    frameworkErrors: (_error, _request, reply) =>
      sendProblem(reply, new Problem(400, 'invalid_request', 'The path is not valid.')),
  })
  // Route schemas only feed the OpenAPI document. `parameters()` generates them and does the validation itself.
  app.setValidatorCompiler(() => () => true)
  app.setSerializerCompiler(() => (value) => JSON.stringify(value))
  app.decorateRequest('key').decorateRequest('problemCode').decorateRequest('failedLinks')
  app.setErrorHandler((error, _request, reply) => sendProblem(reply, error))
  app.setNotFoundHandler((request, reply) => sendProblem(reply, routingProblem(app, request.url)))
  return app
}

/** Builds the Fastify app. Closing the app does not close the service. */
export async function createApp(service: Service, gather?: MetricsGatherer): Promise<FastifyInstance> {
  const { access, settings } = service
  const app = createBaseApp(service)
  const routes: RouteOptions[] = []
  app.addHook('onRoute', (route) => void routes.push({ ...route }))
  const queue = await openQueue(service)
  const metrics = createMetrics(service, queue, gather)
  app.decorate('replyCache', new ReplyCache(service.workLimits.replyBytes / 4))
  limitLargeReplies(app, service.workLimits.replyBytes, settings.sendTimeout)
  instrumentRequests(app, service.log, metrics)
  drainOnClose(app, service.log, service.settingsFor().timeout + DRAIN_MARGIN)

  // CORS runs before authentication, because a preflight has no API key and a page must be able to read a 401.
  if (settings.corsOrigins.length > 0) {
    await app.register(import('@fastify/cors'), {
      origin: settings.corsOrigins.includes('*') ? '*' : [...settings.corsOrigins],
      methods: ['GET', 'HEAD', 'POST', 'DELETE'],
      exposedHeaders: CORS_EXPOSED_HEADERS,
      maxAge: 7200,
      // In strict mode, a plain OPTIONS request would get a 400 that is not a problem document.
      strictPreflight: false,
    })
  }
  app.addHook('onRequest', async (request, reply) => {
    const { isPublic, isExemptFromKey, cost = 1 } = request.routeOptions.config
    if (isPublic || request.is404) return
    await waitForOtherRequests()
    if (access.needsKey && !isExemptFromKey?.(request)) await access.authenticate(request)
    if (cost > 0) await access.charge(request, reply, cost)
  })
  app.addHook('onSend', (_request, reply, payload, done) => {
    reply.header('x-content-type-options', 'nosniff')
    // Without Cache-Control, a cache may use heuristic freshness (RFC 9111, section 4.2.2).
    if (!reply.hasHeader('cache-control')) reply.header('cache-control', 'no-store')
    if (!app.server.listening) reply.header('connection', 'close')
    done(null, payload)
  })

  for (const group of ROUTE_GROUPS) await app.register((scope) => group(scope, service, queue))
  operationRoutes(app, service, { metrics, queue, routes })
  return app
}

import type { FastifyInstance, FastifyRequest } from 'fastify'
import { hasCode } from '../../model/errors.ts'
import type { Preview } from '../../model/preview.ts'
import {
  type FirecrawlViewOptions,
  toFirecrawl,
  toFirecrawlErrorPage,
  withFirecrawlNames,
} from '../../views/compat/firecrawl.ts'
import { conversionFor } from '../../views/compat/firecrawl-formats.ts'
import { withIncluded } from '../access/caller-options.ts'
import { throwIfInterrupted } from '../http/missing-content.ts'
import { bodyWithoutQuery } from '../http/parameters.ts'
import { Problem, prepareErrorReply } from '../http/problem.ts'
import { JSON_TYPE } from '../http/replies.ts'
import { assertCaptureAllowed, captureUrl, takeCapture } from '../images/capture.ts'
import type { Service } from '../service.ts'
import { firecrawlBodySchema, fromFirecrawlBody } from './firecrawl-body.ts'
import { convertOnce } from './firecrawl-convert.ts'

const CODES: Record<string, string> = {
  timeout: 'SCRAPE_TIMEOUT',
  invalid_url: 'BAD_REQUEST',
  invalid_option: 'BAD_REQUEST',
  invalid_request: 'BAD_REQUEST',
  network: 'SCRAPE_SITE_ERROR',
  wall: 'SCRAPE_SITE_ERROR',
}

const schema = { summary: "Firecrawl's scrape", body: firecrawlBodySchema }

const successJson = (data: object): string => JSON.stringify({ success: true, data })

async function render(service: Service, preview: Preview, view: FirecrawlViewOptions, endsAt: number): Promise<string> {
  if (preview.wall && preview.wall !== 'missing')
    throw new Problem(500, 'wall', `The site served a wall (${preview.wall}) in place of the page.`)
  if (!preview.body) throwIfInterrupted(preview)
  const conversion = conversionFor(preview, view)
  const converted = conversion && (await convertOnce(service, view.sourceURL, conversion, endsAt - performance.now()))
  return successJson(toFirecrawl(preview, view, converted))
}

async function scrape(service: Service, request: FastifyRequest): Promise<string | Buffer> {
  const { shape, options } = fromFirecrawlBody(bodyWithoutQuery(request))
  const { sourceURL: link, formats } = shape
  if (formats.includes('screenshot')) assertCaptureAllowed(service, 'screenshot')
  // Firecrawl clients expect pages that need JavaScript to be rendered.
  const previewOptions = service.settings.allowRender ? { ...options, render: 'auto' } : options
  const asked = withIncluded(service.settingsFor(), previewOptions, 'content', 'raw', 'body')
  const endsAt = request.startedAt + service.settingsFor(asked).timeout
  try {
    const served = await service.preview(link, asked)
    const capture =
      formats.includes('screenshot') &&
      !served.preview.wall &&
      (await takeCapture(service, 'screenshot', link, options))
    const view = { ...shape, screenshot: capture ? captureUrl(service, request, capture) : undefined }
    return await request.server.replyCache.bodyOf(
      served,
      () => view,
      () => render(service, served.preview, view, endsAt),
    )
  } catch (error) {
    if (!hasCode(error, 'http_status') || !error.status) throw error
    return successJson(toFirecrawlErrorPage(shape, error.url ?? link, error.status, error.message))
  }
}

export async function firecrawlRoutes(app: FastifyInstance, service: Service): Promise<void> {
  app.setErrorHandler((error, _request, reply) => {
    const { status, code, message } = prepareErrorReply(reply, error)
    // A 502 becomes a 500, because Firecrawl's SDK makes three attempts on a 502.
    reply.code(code === 'timeout' ? 408 : status === 502 ? 500 : status)
    return reply
      .type(JSON_TYPE)
      .send({ success: false, code: CODES[code] ?? code.toUpperCase(), error: withFirecrawlNames(message) })
  })

  // Firecrawl's Python SDK drops the path of its base URL, so the routes are at the root as well.
  for (const path of ['/v1/scrape', '/v2/scrape', '/compat/firecrawl/v1/scrape', '/compat/firecrawl/v2/scrape'])
    app.post(path, { schema }, async (request, reply) => reply.type(JSON_TYPE).send(await scrape(service, request)))

  // Other Firecrawl routes, such as crawl and search, get a 404 in the error format that its clients can parse.
  const atRoot = ['crawl', 'search', 'map', 'extract', 'batch'].map((name) => `/v2/${name}*`)
  for (const path of [...atRoot, '/compat/firecrawl/*'])
    app.all(path, async () => {
      throw new Problem(404, 'not_found', "Descry supports only POST /v2/scrape and /v1/scrape from Firecrawl's API.")
    })
}

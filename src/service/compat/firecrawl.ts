import type { FastifyInstance, FastifyRequest } from 'fastify'
import { hasCode } from '../../model/errors.ts'
import { toFirecrawl, toFirecrawlErrorPage } from '../../views/compat/firecrawl.ts'
import { withIncluded } from '../access/caller-options.ts'
import { bodyWithoutQuery } from '../http/parameters.ts'
import { Problem, prepareErrorReply } from '../http/problem.ts'
import { JSON_TYPE } from '../http/replies.ts'
import { assertCaptureAllowed, captureUrl, takeCapture } from '../images/capture.ts'
import type { Service } from '../service.ts'
import { firecrawlBodySchema, fromFirecrawlBody } from './firecrawl-body.ts'

const CODES: Record<string, string> = {
  timeout: 'SCRAPE_TIMEOUT',
  invalid_url: 'BAD_REQUEST',
  invalid_option: 'BAD_REQUEST',
  invalid_request: 'BAD_REQUEST',
  network: 'SCRAPE_SITE_ERROR',
  wall: 'SCRAPE_SITE_ERROR',
}

const schema = { summary: "Firecrawl's scrape", body: firecrawlBodySchema }

async function scrape(service: Service, request: FastifyRequest): Promise<object> {
  const { shape, options } = fromFirecrawlBody(bodyWithoutQuery(request))
  const { sourceURL: link, formats } = shape
  if (formats.includes('screenshot')) assertCaptureAllowed(service, 'screenshot')
  // Firecrawl clients expect pages that need JavaScript to be rendered.
  const previewOptions = service.settings.allowRender ? { ...options, render: 'auto' } : options
  try {
    const { preview } = await service.preview(
      link,
      withIncluded(service.settingsFor(), previewOptions, 'content', 'raw', 'body'),
    )
    if (preview.wall && preview.wall !== 'missing')
      throw new Problem(500, 'wall', `The site served a wall (${preview.wall}) in place of the page.`)
    const capture =
      formats.includes('screenshot') && !preview.wall && (await takeCapture(service, 'screenshot', link, options))
    return toFirecrawl(preview, { ...shape, screenshot: capture ? captureUrl(service, request, capture) : undefined })
  } catch (error) {
    if (!hasCode(error, 'http_status') || !error.status) throw error
    return toFirecrawlErrorPage(shape, error.url ?? link, error.status, error.message)
  }
}

export async function firecrawlRoutes(app: FastifyInstance, service: Service): Promise<void> {
  app.setErrorHandler((error, _request, reply) => {
    const { status, code, message } = prepareErrorReply(reply, error)
    // A 502 becomes a 500, because Firecrawl's SDK makes three attempts on a 502.
    reply.code(code === 'timeout' ? 408 : status === 502 ? 500 : status)
    return reply.type(JSON_TYPE).send({ success: false, code: CODES[code] ?? code.toUpperCase(), error: message })
  })

  app.post('/compat/firecrawl/v2/scrape', { schema }, async (request) => ({
    success: true,
    data: await scrape(service, request),
  }))

  // Other Firecrawl routes, such as crawl and search, get a 404 in the error format that its clients can parse.
  app.all('/compat/firecrawl/*', async () => {
    throw new Problem(404, 'not_found', "Descry supports only POST /v2/scrape from Firecrawl's API.")
  })
}

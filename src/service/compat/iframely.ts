import type { FastifyInstance } from 'fastify'
import * as v from 'valibot'
import type { CachedPreview } from '../../cache/previews.ts'
import { DescryError } from '../../model/errors.ts'
import type { Settings } from '../../model/options/index.ts'
import { toIframely, toIframelyOEmbed } from '../../views/compat/iframely.ts'
import { withProbe } from '../access/caller-options.ts'
import {
  boundsOf,
  normaliseOEmbedQuery,
  OEMBED_PARAMETERS,
  sendJson,
  sendOEmbed,
  throwIfMissing,
} from '../http/oembed-protocol.ts'
import { type CallerOptions, flagParameter, parameter, parameters } from '../http/parameters.ts'
import { Problem, prepareErrorReply } from '../http/problem.ts'
import { JSON_TYPE } from '../http/replies.ts'
import type { Service } from '../service.ts'

/** Outline, an Iframely client, times out after 10 s. */
const PREVIEW_TIMEOUT = 8000

const query = parameters(
  {
    ...OEMBED_PARAMETERS,
    refresh: flagParameter('Bypass the cache'),
    group: parameter('boolean', v.optional(v.boolean(), true), 'Group the links by their rel', 'true or false'),
  },
  'ignore',
)

/** Maps a failure at the site to the status that Iframely uses for it. */
function statusOf(error: unknown): number | undefined {
  if (!(error instanceof DescryError)) return undefined
  const { code, status = 0 } = error
  if (code === 'timeout') return 408
  if (code === 'network' || code === 'too_many_redirects') return 417
  if (code !== 'http_status') return undefined
  return status === 401 ? 403 : status >= 400 && status < 500 ? status : 417
}

export async function iframelyRoutes(app: FastifyInstance, service: Service): Promise<void> {
  app.setErrorHandler((error, _request, reply) => {
    const { status, message } = prepareErrorReply(reply, error)
    const code = statusOf(error) ?? status
    return reply
      .code(code)
      .type(JSON_TYPE)
      .send({ error: { source: 'descry', code, message } })
  })

  async function previewFor(
    params: ReturnType<typeof query.fromQuery>,
    more?: CallerOptions,
    internalSettings?: Partial<Settings>,
  ): Promise<CachedPreview> {
    const options = { ...boundsOf(params), force: params.refresh, timeout: PREVIEW_TIMEOUT, ...more }
    const served = await service.preview(params.url, options, { internalSettings })
    const { wall, description, embed, oembed, facts } = served.preview
    throwIfMissing(served.preview)
    // A wall is reported as a failure, because Iframely clients cache a result for a day but a failure for a minute.
    if (wall && !description && !embed && !oembed && !facts)
      throw new Problem(403, 'wall', `The site served a wall (${wall}) in place of the page.`)
    return served
  }

  const querystring = query.jsonSchema
  app.get(
    '/compat/iframely/iframely',
    { schema: { summary: "Iframely's API", querystring } },
    async (request, reply) => {
      const params = query.fromQuery(normaliseOEmbedQuery(request.query))
      const served = await previewFor(params, undefined, { prefersFrames: true })
      return sendJson(reply, served, toIframely(served.preview, params.group), params.callback)
    },
  )

  app.get(
    '/compat/iframely/oembed',
    { schema: { summary: "Iframely's oEmbed", querystring } },
    async (request, reply) => {
      const params = query.fromQuery(normaliseOEmbedQuery(request.query))
      const served = await previewFor(params, withProbe(service.settingsFor()))
      return sendOEmbed(
        reply,
        served,
        toIframelyOEmbed(served.preview, boundsOf(params), params.callback !== undefined),
        params,
      )
    },
  )
}

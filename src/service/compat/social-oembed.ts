import type { FastifyInstance, FastifyRequest } from 'fastify'
import * as v from 'valibot'
import { DescryError, hasCode } from '../../model/errors.ts'
import { VERSION } from '../../model/package/version.ts'
import { publicHref, webUrl } from '../../text/links/parse.ts'
import { toSocialOEmbed } from '../../views/compat/social-oembed.ts'
import { flagParameter, LINK, parameter, parameters, type Query } from '../http/parameters.ts'
import { prepareErrorReply } from '../http/problem.ts'
import { JSON_TYPE, publicUrl, sendCached } from '../http/replies.ts'
import type { Service } from '../service.ts'

const BASE = '/compat/social-oembed'
const EMBED_FROM = { fetch: 'provider', nofetch: 'url', opengraph: 'page' } as const

const query = parameters(
  {
    url: LINK,
    format: parameter(
      'string',
      v.optional(v.picklist(['opengraph', 'oembed']), 'opengraph'),
      'Render the card, or the embed',
      '"opengraph" or "oembed"',
    ),
    dark: flagParameter('A dark card'),
    opengraph: parameter(
      'string',
      v.optional(v.picklist(['all', 'twitter'])),
      "twitter puts the Twitter card's values first",
      '"all" or "twitter"',
    ),
    oembed: parameter(
      'string',
      v.optional(v.picklist(['fetch', 'nofetch', 'opengraph']), 'fetch'),
      "Ask the provider, build from the link alone, or use the page's tags",
      '"fetch", "nofetch" or "opengraph"',
    ),
  },
  'ignore',
)

export async function socialOEmbedRoutes(app: FastifyInstance, service: Service): Promise<void> {
  function metaOf(request: FastifyRequest, message: string, fetch: object): object {
    const { url, format } = request.query as Query
    const link = webUrl(url?.toString())
    return {
      url: link?.password ? publicHref(link) : url,
      format: format === 'oembed' ? format : 'opengraph',
      message,
      instance: `${publicUrl(service, request)}${BASE}/instance`,
      fetch,
    }
  }

  app.setErrorHandler((error, request, reply) => {
    const { status, message } = prepareErrorReply(reply, error)
    // Social oEmbed clients expect a 200 when the site fails, with the failure in `meta.fetch`.
    if (hasCode(error, 'http_status', 'network', 'timeout', 'too_many_redirects')) reply.code(200)
    const fetch = {
      message,
      status: (error instanceof DescryError && error.status) || status,
      ok: false,
      type: 'unknown',
    }
    return reply.type(JSON_TYPE).send({ data: {}, meta: metaOf(request, message, fetch) })
  })

  app.get(
    `${BASE}/api`,
    { schema: { summary: "Social oEmbed's API", querystring: query.jsonSchema } },
    async (request, reply) => {
      const { url, format, dark, opengraph, oembed } = query.fromQuery(request.query)
      const embedFrom = format === 'oembed' ? EMBED_FROM[oembed] : undefined
      const served = await service.preview(url, { embedFrom, include: [...service.settingsFor().include, 'raw'] })
      const { preview } = served
      const data = toSocialOEmbed(preview, { format, dark, prefersTwitter: opengraph === 'twitter' })
      const ok = preview.wall === undefined || preview.oembed !== undefined
      const message = ok ? '' : `The site served a wall (${preview.wall}) in place of the page.`
      const type = preview.oembed ? 'json' : preview.raw ? 'text' : 'unknown'
      const meta = metaOf(request, message, { message: message || 'OK', status: 200, ok, type })
      return sendCached(reply, served, JSON_TYPE, JSON.stringify({ data, meta }))
    },
  )

  app.get(
    `${BASE}/instance`,
    { schema: { summary: 'Information about this instance' }, config: { isPublic: true } },
    async (request) => ({
      name: 'Descry',
      version: VERSION,
      apiKeyEnabled: service.access.needsKey,
      api: `${publicUrl(service, request)}${BASE}/api`,
      documentation: `${publicUrl(service, request)}/openapi.json`,
    }),
  )
}

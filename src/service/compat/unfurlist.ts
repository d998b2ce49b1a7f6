import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import * as v from 'valibot'
import { toUnfurlist } from '../../views/compat/unfurlist.ts'
import { withProbe } from '../access/caller-options.ts'
import { findLinksInText, previewBatch } from '../http/batch.ts'
import { CALLBACK, jsonp, SCRIPT_TYPE } from '../http/jsonp.ts'
import { anyObject, arrayOf } from '../http/openapi/json-schema.ts'
import { flagParameter, parameter, parameters } from '../http/parameters.ts'
import type { Service } from '../service.ts'

const FORM = 'application/x-www-form-urlencoded'

const query = parameters(
  {
    content: parameter(
      'string',
      v.pipe(v.union([v.string(), v.boolean()]), v.transform(String)),
      'A text with links',
      'a text with links',
    ),
    markdown: flagParameter('Read the text as Markdown, and skip its code'),
    callback: CALLBACK,
  },
  'ignore',
)

const about = { summary: "unfurlist's API", response: { 200: arrayOf(anyObject) } }

export async function unfurlistRoutes(app: FastifyInstance, service: Service): Promise<void> {
  app.removeAllContentTypeParsers()
  app.addContentTypeParser(FORM, { parseAs: 'string' }, (_request, body, done) =>
    done(null, Object.fromEntries(new URLSearchParams(String(body)))),
  )

  async function handler(request: FastifyRequest, reply: FastifyReply): Promise<unknown> {
    const given = Object.entries({ ...(request.query as object), ...(request.body as object) })
    const { content, markdown, callback } = query.fromQuery(
      Object.fromEntries(given.filter(([, value]) => value !== '')),
    )
    const links = await findLinksInText(service, reply, content, { markdown })
    const results = await previewBatch(service, reply, links, withProbe(service.settingsFor()))
    const items = results.map(({ url, preview }) => toUnfurlist(url, preview))
    return callback ? reply.type(SCRIPT_TYPE).send(jsonp(callback, items)) : items
  }

  const config = { cost: 0 }
  app.get('/compat/unfurlist', { config, schema: { ...about, querystring: query.jsonSchema } }, handler)
  app.post(
    '/compat/unfurlist',
    { config, schema: { ...about, body: { content: { [FORM]: { schema: query.jsonSchema } } } } },
    handler,
  )
  app.route({ method: ['GET', 'POST'], url: '/compat/unfurlist/', config, handler })
}

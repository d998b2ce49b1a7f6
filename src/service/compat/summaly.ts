import type { FastifyInstance } from 'fastify'
import * as v from 'valibot'
import { toSummaly } from '../../views/compat/summaly.ts'
import { createIpAllowlist } from '../access/ip-allowlist.ts'
import { sendJson, throwIfMissing } from '../http/oembed-protocol.ts'
import { LINK, parameter, parameters, type Query } from '../http/parameters.ts'
import { prepareErrorReply } from '../http/problem.ts'
import { JSON_TYPE } from '../http/replies.ts'
import type { Service } from '../service.ts'

/** Misskey times out after 5 s, whatever timeout it sends in the request. */
const PREVIEW_TIMEOUT = 4000

const query = parameters(
  { url: LINK, lang: parameter('string', v.optional(v.string()), 'The language to ask the site for', 'a language') },
  'ignore',
)

export async function summalyRoutes(app: FastifyInstance, service: Service): Promise<void> {
  app.setErrorHandler((error, _request, reply) =>
    reply.type(JSON_TYPE).send({ error: prepareErrorReply(reply, error).message }),
  )

  const config = { isExemptFromKey: createIpAllowlist(service.settings.summalyClients) }
  const schema = { summary: "summaly's API, for Misskey", querystring: query.jsonSchema }
  for (const path of ['/compat/summaly', '/compat/summaly/']) {
    app.get(path, path.endsWith('/') ? { config } : { config, schema }, async (request, reply) => {
      // Misskey also sends a userAgent and limits. They are ignored here, as they are by summaly's own server.
      const given = Object.entries(request.query as Query).filter(
        ([name, value]) => /^(?:url|lang)$/.test(name) && value,
      )
      const { url, lang } = query.fromQuery(Object.fromEntries(given))
      const served = await service.preview(
        url,
        { language: lang, timeout: PREVIEW_TIMEOUT },
        { internalSettings: { prefersFrames: true } },
      )
      throwIfMissing(served.preview)
      // A response to an allowlisted address is as private as a response to a caller with an API key.
      const isPrivate = served.isPrivate || service.access.needsKey
      return sendJson(reply, { ...served, isPrivate }, toSummaly(served.preview))
    })
  }
}

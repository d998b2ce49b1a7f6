import type { FastifyInstance } from 'fastify'
import { toEditorJs } from '../../views/compat/editorjs.ts'
import { sendJson, throwIfMissing } from '../http/oembed-protocol.ts'
import { LINK, parameters } from '../http/parameters.ts'
import { prepareErrorReply } from '../http/problem.ts'
import { JSON_TYPE } from '../http/replies.ts'
import type { Service } from '../service.ts'

const query = parameters({ url: LINK }, 'ignore')

const schema = { summary: "The endpoint of Editor.js's link tool", querystring: query.jsonSchema }

export async function editorJsRoutes(app: FastifyInstance, service: Service): Promise<void> {
  app.setErrorHandler((error, _request, reply) =>
    reply.type(JSON_TYPE).send({ success: 0, error: prepareErrorReply(reply, error).message }),
  )

  app.get('/compat/editorjs', { schema }, async (request, reply) => {
    const served = await service.preview(query.fromQuery(request.query).url)
    throwIfMissing(served.preview)
    return sendJson(reply, served, toEditorJs(served.preview))
  })
}

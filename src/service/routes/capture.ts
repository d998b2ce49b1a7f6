import type { FastifyInstance } from 'fastify'
import * as v from 'valibot'
import { LINK, parameter, parameters } from '../http/parameters.ts'
import { Problem } from '../http/problem.ts'
import { sendImage } from '../http/replies.ts'
import { CAPTURE_KINDS, captureTextToSign, takeCapture } from '../images/capture.ts'
import type { Service } from '../service.ts'

const query = parameters(
  {
    url: LINK,
    as: parameter('string', v.picklist(CAPTURE_KINDS), 'The kind of file to return', '"screenshot" or "pdf"'),
    signature: parameter('string', v.optional(v.string(), ''), 'The signature from the signed URL', 'text'),
  },
  'refuse',
)

const schema = {
  summary: 'A screenshot or a PDF, at a signed URL',
  description: "Microlink's and Firecrawl's routes return these URLs. They need no API key.",
  querystring: query.jsonSchema,
  response: {
    200: { description: 'The file', content: { 'image/*': { schema: {} }, 'application/pdf': { schema: {} } } },
  },
}

export async function captureRoutes(app: FastifyInstance, service: Service): Promise<void> {
  app.get('/v1/capture', { schema, config: { isPublic: true } }, async (request, reply) => {
    const { url, as: kind, signature } = query.fromQuery(request.query)
    if (!service.signer.verify(captureTextToSign(kind, url), signature))
      throw new Problem(403, 'bad_signature', 'This service did not sign the URL. Use the signed URL unchanged.')
    await service.access.charge(request, reply)
    const { served, mime, bytes } = await takeCapture(service, kind, url)
    return sendImage(reply, served, mime, bytes)
  })
}

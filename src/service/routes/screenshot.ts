import type { FastifyInstance } from 'fastify'
import { LINK, parameters } from '../http/parameters.ts'
import { sendImage } from '../http/replies.ts'
import { takeCapture } from '../images/capture.ts'
import type { Service } from '../service.ts'

const query = parameters({ url: LINK })

const schema = {
  summary: "A picture of a page, of a PDF's first page or of a frame of a video",
  description: 'It needs --allow-render.',
  querystring: query.jsonSchema,
  response: { 200: { description: 'The picture', content: { 'image/*': { schema: {} } } } },
}

export async function screenshotRoutes(app: FastifyInstance, service: Service): Promise<void> {
  app.get('/v1/screenshot', { schema }, async (request, reply) => {
    const { url, options } = query.fromQuery(request.query)
    const { served, mime, bytes } = await takeCapture(service, 'screenshot', url, options)
    return sendImage(reply, served, mime, bytes)
  })
}

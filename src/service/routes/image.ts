import type { FastifyInstance } from 'fastify'
import * as v from 'valibot'
import { wholeNumber } from '../../model/options/spec.ts'
import { parseTypedLink } from '../../text/links/parse.ts'
import { LINK, parameter, parameters } from '../http/parameters.ts'
import { Problem } from '../http/problem.ts'
import { sendImage } from '../http/replies.ts'
import { MAX_IMAGE_SIDE } from '../images/convert.ts'
import type { Service } from '../service.ts'

const side = (about: string) =>
  parameter('number', v.optional(wholeNumber(1, MAX_IMAGE_SIDE)), about, `a whole number from 1 to ${MAX_IMAGE_SIDE}`)

const query = parameters(
  {
    url: LINK,
    signature: parameter('string', v.optional(v.string()), 'The signature from the signed URL', 'text'),
    width: side('Scale down to at most this width'),
    height: side('Scale down to at most this height'),
  },
  'refuse',
)

const schema = {
  summary: "A preview's image, through the service",
  description: 'Get a signed URL with proxyImages=true. It needs no API key, and you may add width and height to it.',
  querystring: query.jsonSchema,
  response: { 200: { description: 'The image', content: { 'image/*': { schema: {} } } } },
}

export async function imageRoutes(app: FastifyInstance, service: Service): Promise<void> {
  app.get('/v1/image', { schema, config: { isPublic: true } }, async (request, reply) => {
    const { url, signature = '', width, height } = query.fromQuery(request.query)
    if (!service.signer.verify(url, signature)) {
      const message = 'This service did not sign the URL. Get a signed one from /v1/preview with proxyImages=true.'
      throw new Problem(403, 'bad_signature', message)
    }
    // The size is not signed, so each cache miss counts against the client's rate limit.
    const image = await service.image(parseTypedLink(url), { width, height }, () =>
      service.access.charge(request, reply),
    )
    return sendImage(reply, image, image.mime, Buffer.from(image.base64, 'base64'))
  })
}

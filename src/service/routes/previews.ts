import type { FastifyInstance } from 'fastify'
import * as v from 'valibot'
import { textOptions } from '../../model/options/reading.ts'
import { findLinksInText, previewBatch } from '../http/batch.ts'
import { withoutBodies } from '../http/bodiless.ts'
import { bodyWithoutQuery, flagParameter, LINK, parameter, parameters } from '../http/parameters.ts'
import { badRequest, Problem, unavailable } from '../http/problem.ts'
import { JSON_TYPE, sendView } from '../http/replies.ts'
import { LINK_RESULT, PREVIEW } from '../http/schemas.ts'
import { imageProxySettings, withProxiedImages } from '../images/proxied-urls.ts'
import type { Service } from '../service.ts'

export const PROXY_IMAGES = flagParameter('Return every image as a signed /v1/image URL')

const previewQuery = parameters({ url: LINK, proxyImages: PROXY_IMAGES })

const batchBody = parameters({
  urls: parameter('list', v.optional(v.array(v.string())), 'The links', 'a list of links'),
  text: parameter('string', v.optional(v.string()), 'A text to find the links in, instead of urls', 'text'),
  markdown: textOptions.markdown,
  bare: textOptions.bare,
  proxyImages: PROXY_IMAGES,
})

const previewSchema = {
  summary: 'The preview of a link',
  querystring: previewQuery.jsonSchema,
  response: { 200: PREVIEW },
}

const deleteQuery = parameters({ url: LINK }, 'refuse')

const deleteSchema = {
  summary: 'Remove a link from the cache',
  description: 'Removes every cached variant of the link, and its images, on every instance.',
  querystring: deleteQuery.jsonSchema,
  response: { 204: { description: 'The link was removed, or was not cached' } },
}

const batchSchema = {
  summary: 'The previews of several links, or of the links in a text',
  description: 'Each link counts against the rate limit. The results are in the order of the links.',
  body: batchBody.jsonSchema,
  response: { 200: { type: 'array', items: LINK_RESULT } },
}

export async function previewRoutes(app: FastifyInstance, service: Service): Promise<void> {
  app.get('/v1/preview', { schema: previewSchema }, async (request, reply) => {
    const { url, proxyImages, options } = previewQuery.fromQuery(request.query)
    const served = await service.preview(
      url,
      options,
      proxyImages ? { internalSettings: await imageProxySettings(true) } : undefined,
    )
    return sendView(reply, served, JSON_TYPE, () =>
      proxyImages ? JSON.stringify(withProxiedImages(service, request, served.preview)) : served.json,
    )
  })

  await withoutBodies(app, (bodiless) =>
    bodiless.delete('/v1/preview', { schema: deleteSchema }, async (request, reply) => {
      if (!(await service.forget(deleteQuery.fromQuery(request.query).url))) throw unavailable("The cache's store")
      return reply.code(204).send()
    }),
  )

  app.post('/v1/previews', { schema: batchSchema, config: { cost: 0 } }, async (request, reply) => {
    const { urls, text, markdown, bare, proxyImages, options } = batchBody.fromBody(bodyWithoutQuery(request))
    if ((urls === undefined) === (text === undefined)) throw badRequest('Send either "urls" or "text".')
    const { maxLinks } = service.settingsFor()
    if (urls && urls.length > maxLinks) {
      throw new Problem(
        413,
        'too_large',
        `A request may have at most ${maxLinks} links, but this one has ${urls.length}. Split it.`,
      )
    }
    const links = urls ?? (await findLinksInText(service, reply, text ?? '', { markdown, bare }))
    const results = await previewBatch(service, reply, links, options, await imageProxySettings(proxyImages))
    return results.map(({ url, preview, error }) => ({
      url,
      preview: preview && proxyImages ? withProxiedImages(service, request, preview) : preview,
      error,
    }))
  })
}

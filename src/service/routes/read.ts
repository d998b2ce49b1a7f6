import type { FastifyInstance } from 'fastify'
import { explainMissingContent } from '../../views/markdown.ts'
import { sliceOptions, toMarkdownSlice } from '../../views/slices/markdown.ts'
import { withIncluded } from '../access/caller-options.ts'
import { throwIfInterrupted } from '../http/missing-content.ts'
import { LINK, parameters } from '../http/parameters.ts'
import { Problem } from '../http/problem.ts'
import { sendView } from '../http/replies.ts'
import type { Service } from '../service.ts'

const query = parameters({ url: LINK, ...sliceOptions })

const schema = {
  summary: 'The main content of a link, as Markdown',
  description:
    'Its title, authors, date and address are the front matter. It has `truncated: true` if the content is incomplete. ' +
    'For a slice, it has `totalLength`, `offset` unless that is 0, and `nextOffset` if more remains.',
  querystring: query.jsonSchema,
  response: { 200: { description: 'The content', content: { 'text/markdown': { schema: { type: 'string' } } } } },
}

export async function readRoutes(app: FastifyInstance, service: Service): Promise<void> {
  app.get('/v1/read', { schema }, async (request, reply) => {
    const { url, offset, maxLength, options } = query.fromQuery(request.query)
    const served = await service.preview(url, withIncluded(service.settingsFor(options), options, 'content'))
    return sendView(reply, served, 'text/markdown; charset=utf-8', () => {
      const { preview } = served
      throwIfInterrupted(preview)
      if (!preview.content) throw new Problem(422, 'no_content', explainMissingContent(preview))
      return toMarkdownSlice(preview, { offset, maxLength })
    })
  })
}

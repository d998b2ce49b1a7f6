import type { FastifyInstance } from 'fastify'
import * as v from 'valibot'
import { hasCode } from '../../model/errors.ts'
import type { Preview } from '../../model/preview.ts'
import { parseTypedLink, publicHref } from '../../text/links/parse.ts'
import { cardDocument } from '../../views/card/document.ts'
import { parseLocale } from '../../views/card/locale.ts'
import { LAYOUTS, THEMES } from '../../views/card.ts'
import { LINK, parameter, parameters, type Query } from '../http/parameters.ts'
import { prepareErrorReply, sendProblem } from '../http/problem.ts'
import { sendCached } from '../http/replies.ts'
import { imageProxySettings, withProxiedImages } from '../images/proxied-urls.ts'
import type { Service } from '../service.ts'
import { PROXY_IMAGES } from './previews.ts'

const HTML_TYPE = 'text/html; charset=utf-8'
/** Any site may frame a card. The card runs no scripts and loads only images. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src https: http: data:; base-uri 'none'"

const card = parameters({
  url: LINK,
  theme: parameter(
    'string',
    v.optional(v.picklist(THEMES)),
    "The card's colours; auto, the default, follows the reader's system",
    '"light", "dark" or "auto"',
  ),
  layout: parameter(
    'string',
    v.optional(v.picklist(LAYOUTS)),
    'large puts the image on top, and is the default for a wide image',
    '"compact" or "large"',
  ),
  locale: parameter(
    'string',
    v.optional(
      v.pipe(
        v.string(),
        v.check((tag) => parseLocale(tag) !== undefined),
      ),
    ),
    "The language of the card's own words, dates and numbers. The default is English",
    'a language tag, such as de or pt-BR',
  ),
  proxyImages: PROXY_IMAGES,
})

export async function cardRoutes(app: FastifyInstance, service: Service): Promise<void> {
  const schema = {
    summary: 'The card of a link',
    description: 'An HTML document without scripts, to show in a frame or insert into a page.',
    querystring: card.jsonSchema,
    response: { 200: { description: 'The card', content: { 'text/html': { schema: { type: 'string' } } } } },
  }
  // In a frame, a card is more useful to the reader than a JSON error.
  app.setErrorHandler((error, request, reply) => {
    if (!request.headers.accept?.startsWith('text/html')) return sendProblem(reply, error)
    const { code, message } = prepareErrorReply(reply, error)
    const title = code === 'invalid_url' ? 'This is not a valid link' : 'There is no preview'
    const theme = THEMES.find((each) => each === (request.query as Query).theme)
    const notice = cardDocument({ title, description: message, kind: 'page' } as Preview, { theme })
    return reply.header('content-security-policy', POLICY).type(HTML_TYPE).send(notice)
  })
  app.get('/v1/card', { schema }, async (request, reply) => {
    const { url, theme, layout, locale, proxyImages, options } = card.fromQuery(request.query)
    const { maxWidth, maxHeight } = service.settingsFor(options, url)
    const cardOptions = { theme, layout, locale, maxWidth, maxHeight }
    reply.header('content-security-policy', POLICY)
    try {
      const served = await service.preview(url, options, { internalSettings: await imageProxySettings(proxyImages) })
      const preview = proxyImages ? withProxiedImages(service, request, served.preview) : served.preview
      return sendCached(reply, served, HTML_TYPE, cardDocument(preview, cardOptions))
    } catch (error) {
      // If only the site failed, the link may still work for the reader, so the card shows it.
      const isNavigation = request.headers.accept?.startsWith('text/html')
      if (!isNavigation || !hasCode(error, 'network', 'timeout', 'http_status', 'too_many_redirects')) throw error
      prepareErrorReply(reply, error)
      const href = publicHref(parseTypedLink(url))
      const bare = { url: href, title: href.replace(/^https?:\/\/|\/$/g, ''), kind: 'page' } as Preview
      return reply.type(HTML_TYPE).send(cardDocument(bare, cardOptions))
    }
  })
}

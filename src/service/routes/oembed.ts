import type { FastifyInstance, FastifyRequest } from 'fastify'
import * as v from 'valibot'
import type { OEmbed } from '../../model/embeds.ts'
import { DescryError, hasCode } from '../../model/errors.ts'
import { wholeNumber } from '../../model/options/spec.ts'
import type { Preview } from '../../model/preview.ts'
import type { Bounds } from '../../readers/oembed/frame.ts'
import { webUrl } from '../../text/links/tidy.ts'
import { providerReply } from '../../views/oembed/provider.ts'
import { oembedXml } from '../../views/oembed/xml.ts'
import { withProbe } from '../access/caller-options.ts'
import { LINK, parameter, parameters, type Query } from '../http/parameters.ts'
import { CHALLENGE, Problem } from '../http/problem.ts'
import { JSON_TYPE, sendCached } from '../http/replies.ts'
import { imageUrl } from '../images/addresses.ts'
import { MAX_IMAGE_SIDE } from '../images/convert.ts'
import type { Service } from '../service.ts'

const THUMBNAIL_SIDE = 640

const pixels = (about: string) =>
  parameter('number', v.optional(wholeNumber(1)), about, 'a whole number of pixels, at least 1')

const query = parameters(
  {
    url: LINK,
    maxwidth: pixels('The widest embed and thumbnail wanted'),
    maxheight: pixels('The tallest embed and thumbnail wanted'),
    format: parameter('string', v.optional(v.string(), 'json'), 'json or xml', '"json" or "xml"'),
    type: parameter(
      'string',
      v.optional(v.picklist(['link', 'rich'])),
      'A plain link, or the card',
      '"link" or "rich"',
    ),
    create_thumbnails: parameter(
      'string',
      v.optional(v.picklist(['yes', 'no'])),
      'Give the thumbnail as a data URI',
      '"yes" or "no"',
    ),
  },
  'ignore',
)

const schema = {
  summary: 'oEmbed for any link',
  querystring: query.jsonSchema,
  response: {
    200: {
      description: 'An oEmbed 1.0 reply',
      content: { 'application/json': { schema: { type: 'object' } }, 'text/xml': { schema: { type: 'string' } } },
    },
  },
}

/** Nothing if the image cannot be had or made to fit, and the reply then keeps the thumbnail's address. */
async function inlineThumbnail(
  service: Service,
  { image, oembed }: Preview,
  bounds: Bounds,
): Promise<object | undefined> {
  const url = webUrl(image?.url ?? oembed?.thumbnail_url)
  const { maxWidth = Number.POSITIVE_INFINITY, maxHeight = Number.POSITIVE_INFINITY } = bounds
  const largest = bounds.maxWidth || bounds.maxHeight ? MAX_IMAGE_SIDE : THUMBNAIL_SIDE
  const box = { width: Math.min(maxWidth, largest), height: Math.min(maxHeight, largest) }
  const picture = await (url && service.image(url, box))?.catch((error: unknown) => {
    if (error instanceof DescryError || (error instanceof Problem && error.status !== 503)) return undefined
    throw error
  })
  if (!picture || picture.width > maxWidth || picture.height > maxHeight) return undefined
  const { mime, base64, width, height } = picture
  return { thumbnail_url: `data:${mime};base64,${base64}`, thumbnail_width: width, thumbnail_height: height }
}

/**
 * oEmbed wants the very file to fit the maximums, and not only its stated size. Readers would have to get it from the
 * service, so this is done only where the operator has said that they can reach it.
 */
function scaledPictures(service: Service, request: FastifyRequest, { image }: Preview, reply: OEmbed): object {
  // The one is never served, and the other would lose its motion.
  if (!service.settings.publicUrl || !image?.width || /svg|gif/.test(image.mime ?? '')) return {}
  const { width: fullWidth } = image
  const scaled = (url?: string, width = fullWidth, height = 0): string | undefined =>
    url === image.url && width < fullWidth && Math.max(width, height) <= MAX_IMAGE_SIDE
      ? imageUrl(service, request, url, { width, height })
      : url
  return {
    thumbnail_url: scaled(reply.thumbnail_url, reply.thumbnail_width, reply.thumbnail_height),
    ...(reply.type === 'photo' && { url: scaled(reply.url, reply.width, reply.height) }),
  }
}

/** oEmbed has a status of its own for a resource that is not public. */
function refusePrivate(error: unknown): never {
  const isPrivate = hasCode(error, 'http_status') && error.status === 401
  throw isPrivate ? new Problem(401, error.code, error.message, CHALLENGE) : error
}

export async function oembedRoutes(app: FastifyInstance, service: Service): Promise<void> {
  app.get('/oembed', { schema }, async (request, reply) => {
    // Consumers fill a template, and leave empty what they do not have.
    const filled = Object.fromEntries(Object.entries(request.query as Query).filter(([, value]) => value !== ''))
    const { url, maxwidth: maxWidth, maxheight: maxHeight, format, type, create_thumbnails } = query.fromQuery(filled)
    if (format !== 'json' && format !== 'xml')
      throw new Problem(501, 'unknown_format', 'The format must be json or xml.')

    const bounds = { maxWidth, maxHeight }
    // oEmbed has no thumbnail without its size, which most pages do not state.
    const served = await service.preview(url, withProbe(service.settingsFor(), bounds)).catch(refusePrivate)
    const { preview } = served
    if (preview.wall === 'missing' && !preview.oembed)
      throw new Problem(404, 'not_found', 'The site says that this page does not exist.')
    const thumbnail = create_thumbnails === 'yes' ? await inlineThumbnail(service, preview, bounds) : undefined
    const plain = providerReply(preview, bounds, type)
    const oembed = { ...plain, ...scaledPictures(service, request, preview, plain), ...thumbnail }
    return format === 'xml'
      ? sendCached(reply, served, 'text/xml; charset=utf-8', oembedXml(oembed))
      : sendCached(reply, served, JSON_TYPE, JSON.stringify(oembed))
  })
}

import type { FastifyInstance, FastifyRequest } from 'fastify'
import * as v from 'valibot'
import type { OEmbed } from '../../model/embeds.ts'
import { DescryError, hasCode } from '../../model/errors.ts'
import type { Preview } from '../../model/preview.ts'
import { Deadline } from '../../net/deadline.ts'
import type { SizeLimits } from '../../readers/oembed/frame.ts'
import { webUrl } from '../../text/links/parse.ts'
import { toProviderResponse } from '../../views/oembed/provider.ts'
import { withIncluded, withProbe } from '../access/caller-options.ts'
import {
  boundsOf,
  normaliseOEmbedQuery,
  OEMBED_PARAMETERS,
  sendOEmbed,
  throwIfMissing,
} from '../http/oembed-protocol.ts'
import { schemaRef } from '../http/openapi/json-schema.ts'
import { parameter, parameters } from '../http/parameters.ts'
import { AUTH_CHALLENGE, Problem } from '../http/problem.ts'
import {
  canScale,
  type EncodedImage,
  MAX_IMAGE_SIDE,
  type MaxImageSize,
  parseDataUrlImage,
  scaleImage,
} from '../images/convert.ts'
import { proxiedImageUrl } from '../images/proxied-urls.ts'
import type { Service } from '../service.ts'

const THUMBNAIL_SIDE = 640

const query = parameters(
  {
    ...OEMBED_PARAMETERS,
    type: parameter(
      'string',
      v.optional(v.picklist(['link', 'rich'])),
      'A plain link, or the card',
      '"link" or "rich"',
    ),
    create_thumbnails: parameter(
      'string',
      v.optional(v.picklist(['yes', 'no'])),
      'Return the thumbnail as a data URI. With --allow-render, a page without one gets a screenshot',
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
      content: { 'application/json': { schema: schemaRef('OEmbed') }, 'text/xml': { schema: { type: 'string' } } },
    },
  },
}

/** Scales a screenshot or cover art. These are stored in the preview itself, so they skip the image proxy. */
async function scaleEmbeddedImage(
  picture: EncodedImage,
  maxSize: MaxImageSize,
  { settingsFor }: Service,
): Promise<EncodedImage | undefined> {
  if (!(await canScale())) return picture
  const deadline = new Deadline(settingsFor().timeout)
  const result = await scaleImage(picture, maxSize, deadline).finally(() => deadline.end())
  return 'refusal' in result ? undefined : result
}

/** Returns undefined if the image cannot be fetched or scaled to fit. The response then keeps the thumbnail's URL. */
async function inlineThumbnail(
  service: Service,
  { image, oembed }: Preview,
  bounds: SizeLimits,
): Promise<object | undefined> {
  const url = webUrl(image?.url ?? oembed?.thumbnail_url)
  const { maxWidth = Number.POSITIVE_INFINITY, maxHeight = Number.POSITIVE_INFINITY } = bounds
  const largest = bounds.maxWidth || bounds.maxHeight ? MAX_IMAGE_SIDE : THUMBNAIL_SIDE
  const maxSize = { width: Math.min(maxWidth, largest), height: Math.min(maxHeight, largest) }
  const embedded = parseDataUrlImage(image)
  const picture = await (embedded
    ? scaleEmbeddedImage(embedded, maxSize, service)
    : url && service.image(url, maxSize)
  )?.catch((error: unknown) => {
    if (error instanceof DescryError || (error instanceof Problem && error.status !== 503)) return undefined
    throw error
  })
  if (!picture || picture.width > maxWidth || picture.height > maxHeight) return undefined
  const { mime, base64, width, height } = picture
  return { thumbnail_url: `data:${mime};base64,${base64}`, thumbnail_width: width, thumbnail_height: height }
}

/**
 * Replaces oversized images with scaled proxy URLs, because oEmbed requires the file itself to fit `maxwidth` and
 * `maxheight`. This happens only with `--public-url`, since readers must be able to reach the service.
 */
function scaledImageUrls(service: Service, request: FastifyRequest, { image }: Preview, reply: OEmbed): object {
  // The proxy never serves SVG as it is, and scaling a GIF would lose its animation.
  if (!service.settings.publicUrl || !image?.width || /svg|gif/.test(image.mime ?? '')) return {}
  const { width: fullWidth } = image
  const fitted = (url?: string, width = fullWidth, height = 0): string | undefined =>
    url === image.url && width < fullWidth && Math.max(width, height) <= MAX_IMAGE_SIDE
      ? proxiedImageUrl(service, request, url, { width, height })
      : url
  return {
    thumbnail_url: fitted(reply.thumbnail_url, reply.thumbnail_width, reply.thumbnail_height),
    ...(reply.type === 'photo' && { url: fitted(reply.url, reply.width, reply.height) }),
  }
}

/** oEmbed uses 401 for a private resource (oEmbed 1.0, section 2.3.5). */
function rethrowPrivateAs401(error: unknown): never {
  const isPrivate = hasCode(error, 'http_status') && error.status === 401
  throw isPrivate ? new Problem(401, error.code, error.message, AUTH_CHALLENGE) : error
}

export async function oembedRoutes(app: FastifyInstance, service: Service): Promise<void> {
  app.get('/oembed', { schema }, async (request, reply) => {
    const params = query.fromQuery(normaliseOEmbedQuery(request.query))
    const bounds = boundsOf(params)
    const isInline = params.create_thumbnails === 'yes'
    // oEmbed requires a thumbnail's size, which most pages do not state, so the image is probed.
    const probed = withProbe(service.settingsFor(), { ...bounds })
    const mayScreenshot = isInline && service.settings.allowRender
    const options = mayScreenshot ? withIncluded(service.settingsFor(probed), probed, 'screenshot') : probed
    const served = await service.preview(params.url, options).catch(rethrowPrivateAs401)
    const { preview } = served
    throwIfMissing(preview)
    const thumbnail = isInline ? await inlineThumbnail(service, preview, bounds) : undefined
    const plain = toProviderResponse(preview, bounds, params.type)
    return sendOEmbed(
      reply,
      served,
      { ...plain, ...scaledImageUrls(service, request, preview, plain), ...thumbnail },
      params,
    )
  })
}

import { parseContentType } from '../../model/content-type.ts'
import type { Media } from '../../model/media.ts'
import type { Evidence } from '../../readers/evidence.ts'
import { parsePixels } from '../../readers/html/metadata/images.ts'
import { structuredProperties } from '../../readers/html/metadata/open-graph.ts'
import type { Thing } from '../../readers/html/metadata/schema.ts'
import { cleanText, truncateText } from '../../text/clean.ts'
import type { FieldSource } from '../field.ts'
import { onPage } from './sources.ts'
import { cleanUrl } from './urls.ts'

const MAX_ALT_LENGTH = 500
/**
 * The longest `data:` URL to accept from a page, and for a file's cover art. A cover is only this large if it could not
 * be scaled down.
 */
const MAX_DATA_URL_LENGTH = { onPage: 256 * 1024, cover: 1024 * 1024 }
const MAX_COLORS = 5
/** SVG is excluded, because it can contain scripts. */
const DATA_IMAGE = /^data:image\/(?:png|jpeg|gif|webp|avif|x-icon|vnd\.microsoft\.icon);base64,[\w+/=]{100,}$/

const positive = (value: number | undefined): number | undefined =>
  typeof value === 'number' && value > 0 && Number.isFinite(value) ? value : undefined

export function cleanMedia(media: Media, evidence: Evidence): Media | undefined {
  const isOwnFile = evidence.url.protocol === 'file:' && media.url === evidence.url.href && !evidence.page
  const url = isOwnFile ? media.url : cleanUrl(media.url, evidence)
  return url ? withCleanDetails(url, media) : undefined
}

export const isSvg = ({ url, mime }: Media): boolean =>
  mime === 'image/svg+xml' || /^[^?#]*\.svgz?(?:[?#]|$)/i.test(url)

export function cleanImage(written: Media, evidence: Evidence): Media | undefined {
  const resolveImage = evidence.page?.resolveImage
  const image = resolveImage ? { ...written, url: resolveImage(written.url) ?? '' } : written
  if (image.url.startsWith('data:')) {
    return image.url.length <= MAX_DATA_URL_LENGTH[evidence.page ? 'onPage' : 'cover'] && DATA_IMAGE.test(image.url)
      ? withCleanDetails(image.url, image)
      : undefined
  }
  const media = cleanMedia(image, evidence)
  if (media && evidence.settings.rasterOnly && isSvg(media)) return undefined
  return media && evidence.settings.httpsImages ? { ...media, url: media.url.replace(/^http:/, 'https:') } : media
}

function withCleanDetails(url: string, { mime, width, height, duration, alt, size, colors }: Media): Media {
  return {
    url,
    mime: parseContentType(mime).mime?.replace('image/jpg', 'image/jpeg'),
    width: positive(width),
    height: positive(height),
    duration: positive(duration),
    alt: truncateText(cleanText(alt ?? ''), MAX_ALT_LENGTH) || undefined,
    size: positive(size),
    colors: cleanColors(colors),
  }
}

function cleanColors(colors: string[] = []): string[] | undefined {
  const usable = colors.filter((color) => /^#[\da-f]{6}$/i.test(color)).slice(0, MAX_COLORS)
  return usable.length > 0 ? usable.map((color) => color.toLowerCase()) : undefined
}

/** Creates a source for `og:image`, `og:video`, `og:audio` or `twitter:image`, including its sub-properties. */
export function structuredMedia(root: string): FieldSource<Media> {
  return onPage(root, (page) =>
    structuredProperties(page, root).map(({ url, secure_url: secureUrl, type, width, height, alt }) => {
      const mediaUrl = secureUrl?.startsWith('https://') ? secureUrl : (url ?? secureUrl)
      return mediaUrl
        ? { url: mediaUrl, mime: type, width: parsePixels(width), height: parsePixels(height), alt }
        : undefined
    }),
  )
}

/** Reads a schema.org property whose values are URLs or `ImageObject`s. */
export function imagesIn(thing: Thing, property: string): (Media | undefined)[] {
  return thing.values(property).map((value) => {
    if (typeof value === 'string') return { url: value }
    const url = value.text('contentUrl') ?? value.text('url')
    const size = (side: string): number | undefined =>
      parsePixels(value.text(side) ?? value.things(side)[0]?.text('value'))
    return url ? { url, width: size('width'), height: size('height'), alt: value.text('caption') } : undefined
  })
}

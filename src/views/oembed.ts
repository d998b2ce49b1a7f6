import { isDisplayable } from '../model/displayable.ts'
import type { Embed, OEmbed, OEmbedCommon } from '../model/embeds.ts'
import { DescryError } from '../model/errors.ts'
import type { Media } from '../model/media.ts'
import { settingsFrom } from '../model/options/index.ts'
import { completeSize, type Size, type SizeLimits, scaleToFit, sizeAttributes } from '../readers/oembed/frame.ts'
import { webUrl } from '../text/links/parse.ts'
import type { AnyPreview } from './card/content.ts'
import { embedOrFile, htmlWithLoader } from './embed-html.ts'
import { oembedXml } from './oembed/xml.ts'

/** The options of `toOEmbed`. */
export interface OEmbedOptions {
  /** The maximum width in pixels. Wider content is scaled down to fit. */
  maxWidth?: number
  /** The maximum height in pixels. Taller content is scaled down to fit. */
  maxHeight?: number
  /** `json`, the default, returns an object. `xml` returns an XML document as a string. */
  format?: 'json' | 'xml'
}

type SizedImage = { url: string } & Required<Size>

const AUDIO_HEIGHT = 54
const SIZED_TAG = /^<(?:iframe|video|audio)\b[^<>]*/
const EXTRA_KEYS = ['text', 'htmlText']

/** oEmbed requires a width and height with every photo and thumbnail (sections 2.3.4 and 2.3.4.1). */
function toSizedImage(image: Partial<Media> | undefined, bounds: SizeLimits): SizedImage | undefined {
  const { url, width, height } = image ?? {}
  return url && webUrl(url) && isDisplayable(image?.mime) && width && height
    ? { url, ...scaleToFit({ width, height }, bounds) }
    : undefined
}

function thumbnailOf({ image, oembed }: AnyPreview, bounds: SizeLimits): SizedImage | undefined {
  const provided = { url: oembed?.thumbnail_url, width: oembed?.thumbnail_width, height: oembed?.thumbnail_height }
  return toSizedImage(image, bounds) ?? toSizedImage(provided, bounds)
}

/** Returns the keys that all oEmbed types share. Adding `type: 'link'` makes them a complete response. */
export function commonKeys(preview: AnyPreview, bounds: SizeLimits): OEmbedCommon {
  const { authors, siteName, oembed, data } = preview
  const origin = webUrl(preview.url)?.origin
  const home = origin && `${origin}/`
  const author = authors.join(', ')
  const thumbnail = thumbnailOf(preview, bounds)
  const keys = {
    version: '1.0',
    title: preview.title,
    author_name: author || siteName,
    author_url: author ? (preview.authorUrl ?? (author === oembed?.author_name ? oembed.author_url : undefined)) : home,
    provider_name: siteName,
    provider_url: home,
    cache_age: oembed?.cache_age,
    thumbnail_url: thumbnail?.url,
    thumbnail_width: thumbnail?.width,
    thumbnail_height: thumbnail?.height,
    ...Object.fromEntries(Object.entries(data ?? {}).filter(([name]) => EXTRA_KEYS.includes(name))),
  }
  const known = Object.entries(keys).filter(([, value]) => value !== undefined && value !== null)
  return Object.fromEntries(known) as unknown as OEmbedCommon
}

function markupOf(embed: Embed, bounds: SizeLimits): { html: string } & Required<Size> {
  const height = embed.height ?? (embed.html.startsWith('<audio') ? AUDIO_HEIGHT : undefined)
  const size = completeSize(scaleToFit({ width: embed.width, height }, bounds), bounds)
  const box = `max-width:${size.width}px${bounds.maxHeight ? `;max-height:${bounds.maxHeight}px;overflow:auto` : ''}`
  const html = SIZED_TAG.test(embed.html)
    ? embed.html.replace(SIZED_TAG, (tag) => tag.replace(/ (?:width|height)="[^"]*"/g, '') + sizeAttributes(size))
    : `<div style="${box}">${embed.html}</div>`
  return { html: htmlWithLoader({ ...embed, html }), ...size }
}

function oembedOf(preview: AnyPreview, bounds: SizeLimits): OEmbed {
  const { kind, image, oembed } = preview
  const common = commonKeys(preview, bounds)
  const provided = oembed?.type === 'photo' ? oembed : undefined
  const photo = kind === 'image' && (toSizedImage(image, bounds) ?? toSizedImage(provided, bounds))
  if (photo) return { type: 'photo', ...common, ...photo }
  const embed = embedOrFile(preview)
  if (!embed) return { type: 'link', ...common }
  return { type: kind === 'video' ? 'video' : 'rich', ...common, ...markupOf(embed, bounds) }
}

/**
 * Converts a preview to an oEmbed 1.0 response. The type is `photo`, `video` or `rich` if possible, and otherwise `link`.
 *
 * oEmbed requires a size with every thumbnail, and most pages do not state one. **To get the thumbnail, make the preview
 * with `include: ['probe']`**, which measures the image.
 *
 * @example
 * const withThumbnail = toOEmbed(await preview('example.com/post', { include: ['probe'] }))
 * const reply = toOEmbed(await preview('youtu.be/aqz-KE-bpKQ'), { maxWidth: 480 })
 * const xml = toOEmbed(await preview('example.com'), { format: 'xml' })
 */
export function toOEmbed(preview: AnyPreview, options: OEmbedOptions & { format: 'xml' }): string
export function toOEmbed(preview: AnyPreview, options?: OEmbedOptions & { format?: 'json' }): OEmbed
export function toOEmbed(preview: AnyPreview, options?: OEmbedOptions): OEmbed | string
export function toOEmbed(preview: AnyPreview, options?: OEmbedOptions): OEmbed | string {
  if (typeof preview?.title !== 'string' || !Array.isArray(preview.authors)) {
    throw new DescryError('invalid_option', 'toOEmbed takes a preview. Pass it the result of "await preview(link)".')
  }
  const { format = 'json', maxWidth, maxHeight, ...others } = options ?? {}
  const [unknownOption] = Object.keys(others)
  if (unknownOption) {
    throw new DescryError(
      'invalid_option',
      `toOEmbed has no option "${unknownOption}". It takes maxWidth, maxHeight and format.`,
    )
  }
  if (format !== 'json' && format !== 'xml') {
    throw new DescryError('invalid_option', 'The option "format" must be "json" or "xml".')
  }
  const oembed = oembedOf(preview, settingsFrom({ maxWidth, maxHeight }))
  return format === 'xml' ? oembedXml(oembed) : oembed
}

import { displayableImage } from '../../model/displayable.ts'
import type { OEmbed } from '../../model/embeds.ts'
import type { Media } from '../../model/media.ts'
import type { Preview } from '../../model/preview.ts'
import type { Size, SizeLimits } from '../../readers/oembed/frame.ts'
import { embedOrFile } from '../embed-html.ts'
import { toProviderResponse } from '../oembed/provider.ts'
import { escapeUrl, httpUrlOf } from './urls.ts'

interface IframelyLink {
  href?: string
  type: string
  /** The first value is the group that the link is listed under. */
  rel: [string, ...string[]]
  html?: string
  media?: Size & { 'aspect-ratio'?: number }
}

const OPENS_TAG = /<[a-z!/?]/i
const ENDS_ATTRIBUTE = /["'][\s/]*(?:[\w-]+\s*=|>)/

/**
 * Replaces angle brackets and quotes with look-alike characters, but only in text that could be parsed as markup. HTML
 * escaping would not work: NodeBB may insert the text into a post unescaped, while Outline would display the entities.
 */
function neutralizeMarkup(text: string | undefined): string | undefined {
  if (!text || !(OPENS_TAG.test(text) || ENDS_ATTRIBUTE.test(text))) return text
  return text.replaceAll('<', '‹').replaceAll('>', '›').replaceAll('"', '”').replaceAll("'", '’')
}

function mediaOf({ width, height }: Size): IframelyLink['media'] {
  if (!height) return undefined
  return width ? { width, height, 'aspect-ratio': Math.round((width / height) * 1e4) / 1e4 } : { height }
}

function fileLink(rel: IframelyLink['rel'], media: Media | undefined, type: string): IframelyLink[] {
  const href = httpUrlOf(media)
  return media && href ? [{ href, type: media.mime ?? type, rel, media: mediaOf(media) }] : []
}

function mainLink(preview: Preview): IframelyLink | undefined {
  const { kind, image, video, audio } = preview
  const embed = embedOrFile(preview)
  if (!embed) return undefined
  // NodeBB discards a reply whose markup loads a script. A provider's markup is usually a quotation that reads well
  // without its script. If it has no text, the client is left to draw its own card.
  const { html, script } = embed
  if (script && !/>\s*[^\s<]/.test(html)) return undefined
  const isPlayer = kind === 'video' || kind === 'audio'
  const [file] = embed.src
    ? []
    : fileLink([isPlayer ? 'player' : 'image', 'file'], { video, audio, image }[kind as string], kind)
  if (file) return { ...file, html }
  return {
    href: embed.src,
    type: 'text/html',
    rel: isPlayer ? ['player', 'html5'] : ['app', 'html5'],
    html,
    media: mediaOf(embed),
  }
}

function linksOf(preview: Preview, main: IframelyLink | undefined): IframelyLink[] {
  const { kind, url, mime, icon } = preview
  const isDownload = !main && !mime.includes('html') && kind !== 'page'
  return [
    ...(main ? [main] : []),
    ...fileLink(['thumbnail'], displayableImage(preview), 'image'),
    ...fileLink(['icon'], icon, 'image'),
    ...fileLink(['file'], isDownload ? { url } : undefined, mime),
  ]
}

/**
 * Builds the response of Iframely's `/iframely`. It has no `error` key, because Outline treats even `null` as a
 * failure.
 */
export function toIframely(preview: Preview, isGrouped: boolean): object {
  const { authors, authorUrl, product, video, audio, facts } = preview
  const main = mainLink(preview)
  const links = linksOf(preview, main)
  const groups: Record<string, IframelyLink[]> = {}
  for (const link of links) groups[link.rel[0]] = [...(groups[link.rel[0]] ?? []), link]
  const duration = (video ?? audio)?.duration
  const meta = {
    title: neutralizeMarkup(preview.title),
    description: neutralizeMarkup(preview.description),
    site: neutralizeMarkup(preview.siteName),
    author: neutralizeMarkup(authors.join(', ')) || undefined,
    author_url: authorUrl && escapeUrl(authorUrl),
    date: preview.published,
    duration: duration && Math.round(duration),
    views: facts?.find(({ name, value }) => name === 'views' && typeof value === 'number')?.value,
    price: product?.price,
    currency: product?.currency,
    canonical: escapeUrl(preview.canonical ?? preview.url),
  }
  return { url: preview.requestedUrl, meta, links: isGrouped ? groups : links, rel: main?.rel ?? [], html: main?.html }
}

/**
 * Builds the response of Iframely's `/oembed`. CKEditor cannot display a `link` response, so `needsMarkup` replaces one
 * with a card.
 */
export function toIframelyOEmbed(preview: Preview, bounds: SizeLimits, needsMarkup: boolean): OEmbed {
  const plain = toProviderResponse(preview, bounds)
  const reply = needsMarkup && plain.type === 'link' ? toProviderResponse(preview, bounds, 'rich') : plain
  return { ...reply, ...(preview.authors.length > 0 && { author: preview.authors.join(', ') }) }
}

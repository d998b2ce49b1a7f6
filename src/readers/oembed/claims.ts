import type { Claim } from '../../model/claim.ts'
import type { Embed } from '../../model/embeds.ts'
import type { Kind } from '../../model/media.ts'
import { comparisonKey } from '../../text/clean.ts'
import type { Page } from '../html/page.ts'
import { createFrameEmbed, type EmbedFrame, type SizeLimits, scaleToFit } from './frame.ts'
import type { OEmbedResult } from './request.ts'

const KINDS: Record<string, Kind | undefined> = { photo: 'image', video: 'video' }
/** Blogs give the account that posted, such as `amoss`, where the byline has the name. */
const USERNAME = /^[a-z][a-z\d._-]*$/
const VISIBLE_CONTENT = /<(?:a|audio|img|video)\b|>\s*[^\s<]/

/** A frame from anyone; other markup, and the loader that it needs, from a known provider only. */
export function createOEmbedEmbed(
  { oembed, markup, size, isTrusted }: OEmbedResult,
  limits: SizeLimits,
  frameOverrides?: Partial<EmbedFrame>,
): Embed | undefined {
  if (!markup) return undefined
  const { frame, html, script } = markup
  if (frame) {
    const src = isTrusted ? frame.src.replace(/^http:/, 'https:') : frame.src
    return createFrameEmbed({ src, ...size, title: frame.title || oembed.title, ...frameOverrides }, limits)
  }
  const isUsable = isTrusted && html.includes('<') && (script || VISIBLE_CONTENT.test(html))
  return isUsable ? { html, ...scaleToFit(size, limits), script } : undefined
}

function extraText(oembed: object, key: string): string | undefined {
  const value = (oembed as Record<string, unknown>)[key]
  return typeof value === 'string' && value.trim() ? value : undefined
}

function titleOf({ oembed: { title, author_name: author } }: OEmbedResult): string | undefined {
  const credit = ` by ${author}`
  return author && title?.endsWith(credit) ? title.slice(0, -credit.length) : title
}

/** Platforms serve servers an empty shell, with the tags of their home page. It does not name what the provider names. */
function isShell(page: Page | undefined, title: string | undefined): boolean {
  if (!page || !title) return false
  const opening = comparisonKey(title.slice(0, 30))
  const texts = [...page.meta('og:title'), ...page.found.titles, ...page.meta('og:description')].slice(0, 10)
  return !texts.some((text) => comparisonKey(text.slice(0, 1000)).includes(opening))
}

/** A known provider's title and author beat the page's. All else fills in what the page does not say. */
export function oembedClaims(result: OEmbedResult, page: Page | undefined, hasTitle: boolean): Claim[] {
  const { oembed, markup, size, isTrusted } = result
  const title = titleOf(result)
  const { thumbnail_url: url, thumbnail_width: width, thumbnail_height: height } = oembed
  const photo = oembed.type === 'photo' ? { url: oembed.url, ...size } : undefined
  const { author_name: author, author_url: authorUrl } = oembed
  const primary = { title, ...(author && { authors: [author], authorUrl }), kind: KINDS[oembed.type] }
  const secondary = {
    image: photo ?? (url ? { url, width, height } : undefined),
    description: extraText(oembed, 'description') ?? (markup?.quote || undefined),
    siteName: oembed.provider_name,
    published: extraText(oembed, 'upload_date'),
  }
  const source = 'oembed'
  if (!isTrusted) {
    const withoutUsername = author && USERNAME.test(author) ? { authors: undefined, authorUrl: undefined } : {}
    return [{ source, rank: 'fallback', values: { ...primary, ...secondary, ...withoutUsername }, extras: { oembed } }]
  }
  // A post has no title, and goes by its author.
  const byline = hasTitle ? undefined : oembed.author_name
  return [
    { source, rank: 'preferred', values: { ...primary, image: photo }, extras: { oembed } },
    {
      source,
      rank: isShell(page, title) ? 'preferred' : 'fallback',
      values: { ...secondary, title: title ? undefined : byline },
    },
  ]
}

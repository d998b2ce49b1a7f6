import type { Claim } from '../../model/claim.ts'
import type { Embed } from '../../model/embeds.ts'
import type { Kind } from '../../model/media.ts'
import { comparisonKey } from '../../text/clean.ts'
import type { Page } from '../html/page.ts'
import { createFrameEmbed, type EmbedFrame, type SizeLimits, scaleToFit } from './frame.ts'
import type { OEmbedResult } from './request.ts'

const KINDS: Record<string, Kind | undefined> = { photo: 'image', video: 'video' }
/** Matches a username such as `amoss`. Blogs report it as the author, while the page's byline has the real name. */
const USERNAME = /^[a-z][a-z\d._-]*$/
const VISIBLE_CONTENT = /<(?:a|audio|img|video)\b|>\s*[^\s<]/

/**
 * Creates the embed for an oEmbed response. A frame is accepted from any provider, because it is sandboxed. Other
 * markup, and its loader script, are accepted only from a trusted provider.
 */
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

/** Returns the text of a key that some providers send but the oEmbed specification does not define. */
function extraText(oembed: object, key: string): string | undefined {
  const value = (oembed as Record<string, unknown>)[key]
  return typeof value === 'string' && value.trim() ? value : undefined
}

/** Returns the title without a trailing "by Author". */
function titleOf({ oembed: { title, author_name: author } }: OEmbedResult): string | undefined {
  const credit = ` by ${author}`
  return author && title?.endsWith(credit) ? title.slice(0, -credit.length) : title
}

/**
 * Whether the page is an empty shell. Platforms often send servers a shell with the tags of their home page, and those
 * tags do not mention the title that the provider reports.
 */
function isShell(page: Page | undefined, title: string | undefined): boolean {
  if (!page || !title) return false
  const opening = comparisonKey(title.slice(0, 30))
  const texts = [...page.meta('og:title'), ...page.found.titles, ...page.meta('og:description')].slice(0, 10)
  return !texts.some((text) => comparisonKey(text.slice(0, 1000)).includes(opening))
}

/**
 * Returns the claims of an oEmbed response. A trusted provider's title, author, kind and photo take priority over the
 * page's tags. Its other values only fill gaps, unless the page is a shell. An untrusted provider only fills gaps.
 */
export function oembedClaims(result: OEmbedResult, page: Page | undefined, hasTitle: boolean): Claim[] {
  const { oembed, markup, size, isTrusted } = result
  const title = titleOf(result)
  const { thumbnail_url: url, thumbnail_width: width, thumbnail_height: height } = oembed
  const photo = oembed.type === 'photo' ? { url: oembed.url, ...size } : undefined
  const { author_name: author, author_url: authorUrl } = oembed
  const primary = { title, ...(author && { authors: [author], authorUrl }), kind: KINDS[oembed.type] }
  const secondary = {
    image: photo ?? (url ? { url, width, height } : undefined),
    description: extraText(oembed, 'description') ?? extraText(oembed, 'summary') ?? (markup?.quote || undefined),
    siteName: oembed.provider_name,
    published: extraText(oembed, 'upload_date') ?? extraText(oembed, 'publication_date'),
  }
  const source = 'oembed'
  if (!isTrusted) {
    const withoutUsername = author && USERNAME.test(author) ? { authors: undefined, authorUrl: undefined } : {}
    return [{ source, rank: 'fallback', values: { ...primary, ...secondary, ...withoutUsername }, extras: { oembed } }]
  }
  // A social post has no title, so its author's name is used instead.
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

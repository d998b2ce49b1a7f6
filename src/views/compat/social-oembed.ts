import type { Preview } from '../../model/preview.ts'
import { truncateText } from '../../text/clean.ts'
import { webUrl } from '../../text/links/parse.ts'
import { toCard } from '../card.ts'
import { htmlWithLoader } from '../embed-html.ts'

export interface SocialOEmbedOptions {
  format: 'opengraph' | 'oembed'
  dark: boolean
  /** Values from the Twitter card tags take precedence. */
  prefersTwitter: boolean
}

const MAX_TAG_LENGTH = 4096

/** Returns the first value of a meta tag as one line. The preview must have been made with `include: ['raw']`. */
function tagOf({ raw }: Preview, name: string): string | undefined {
  const [first] = [raw?.meta[name] ?? []].flat()
  return truncateText((first ?? '').replace(/\s+/g, ' ').trim(), MAX_TAG_LENGTH) || undefined
}

function asTwitterCard(preview: Preview): Preview {
  const image = webUrl(tagOf(preview, 'twitter:image') ?? tagOf(preview, 'twitter:image:src'), preview.url)?.href
  return {
    ...preview,
    title: tagOf(preview, 'twitter:title') ?? preview.title,
    description: tagOf(preview, 'twitter:description') ?? preview.description,
    image: image && image !== preview.image?.url ? { url: image } : preview.image,
  }
}

function socialOf({ platform }: Preview): string {
  const [name = 'unknown'] = platform?.key.split('-') ?? []
  return name === 'x' ? 'twitter' : name
}

/** Builds the `data` of a Social oEmbed response. */
export function toSocialOEmbed(found: Preview, { format, dark, prefersTwitter }: SocialOEmbedOptions): object {
  const preview = prefersTwitter ? asTwitterCard(found) : found
  const embed = format === 'oembed' ? preview.embed : undefined
  const { width, height } = embed ?? preview.image ?? {}
  return {
    title: preview.title,
    description: preview.description,
    image: preview.image?.url,
    siteUrl: preview.canonical ?? preview.url,
    type: preview.type ?? preview.oembed?.type,
    siteName: preview.siteName,
    locale: tagOf(preview, 'og:locale') ?? preview.lang?.replace('-', '_'),
    audio: preview.audio?.url,
    video: preview.video?.url,
    determiner: tagOf(preview, 'og:determiner'),
    'article:author': preview.authors.join(', ') || undefined,
    themeColor: preview.themeColor,
    icon: preview.icon?.url,
    width: width?.toString(),
    height: height?.toString(),
    social: socialOf(preview),
    embedUrl: embed?.src,
    render: embed ? htmlWithLoader(embed) : toCard(preview, { theme: dark ? 'dark' : 'light' }),
  }
}

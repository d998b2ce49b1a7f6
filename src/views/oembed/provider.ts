import type { OEmbed } from '../../model/embeds.ts'
import type { Preview } from '../../model/preview.ts'
import type { SizeLimits } from '../../readers/oembed/frame.ts'
import { sizedCard } from '../card.ts'
import { commonKeys, toOEmbed } from '../oembed.ts'

/** Returns the extra keys that MementoEmbed's clients read for an archived page. */
function mementoKeys({ archive, image }: Preview): object {
  if (!archive) return {}
  return {
    provider_name: new URL(archive.url).hostname.replace(/^(?:www|web|wayback)\.(?=.+\.)/, '').toUpperCase(),
    provider_url: archive.url,
    originalurl: archive.originalUrl,
    original_favicon: archive.originalIcon,
    provider_favicon: archive.icon,
    collection_url: archive.collection?.url,
    collection_name: archive.collection?.name,
    striking_image: image?.url,
  }
}

function responseOfType(preview: Preview, bounds: SizeLimits, type: 'link' | 'rich' | undefined): OEmbed {
  if (type === 'link') return { type, ...commonKeys(preview, bounds) }
  // The response must state a height, which is not known for a post or a snippet, so they get an ordinary card.
  const plain = { ...preview, post: undefined, snippet: undefined }
  if (type === 'rich') return { type, ...commonKeys(preview, bounds), ...sizedCard(plain, bounds) }
  return toOEmbed(preview, bounds)
}

/**
 * Builds the oEmbed provider's response. `type` forces a type, and `rich` returns the card. By default the link
 * decides.
 */
export function toProviderResponse(preview: Preview, bounds: SizeLimits, type?: 'link' | 'rich'): OEmbed {
  const response = responseOfType(preview, bounds, type)
  // In a `photo` response, `url` must be the image's URL.
  const url = response.type === 'photo' ? response.url : (preview.canonical ?? preview.url)
  const more: object = { url, ...(preview.description && { description: preview.description }) }
  return { ...response, ...more, ...mementoKeys(preview) }
}

import type { Preview } from '../../model/preview.ts'
import { htmlWithLoader } from '../embed-html.ts'

/** Builds one item of an unfurlist response. `url` is the link as written. For a failed link, it is the only key. */
export function toUnfurlist(url: string, preview: Preview | undefined): Record<string, string | number> {
  if (!preview) return { url }
  const { kind, image, embed } = preview
  const keys = {
    url,
    title: preview.title,
    url_type: preview.type ?? preview.oembed?.type ?? (kind === 'page' ? 'website' : kind),
    description: preview.description,
    html: embed && htmlWithLoader(embed),
    site_name: preview.siteName,
    provider_name: preview.oembed?.provider_name ?? preview.siteName,
    embed_url: embed?.src,
    embed_width: embed?.src && embed.width,
    embed_height: embed?.src && embed.height,
    favicon: preview.icon?.url,
    image: image?.url,
    image_width: image?.width,
    image_height: image?.height,
  }
  return Object.fromEntries(Object.entries(keys).flatMap(([name, value]) => (value ? [[name, value]] : [])))
}

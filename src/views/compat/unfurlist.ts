import type { Preview } from '../../model/preview.ts'
import { htmlWithLoader } from '../embed-html.ts'

/** One item of unfurlist's reply. `url` is the link as it was written, and is all there is of one that failed. */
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
    favicon: preview.icon?.url,
    image: image?.url,
    image_width: image?.width,
    image_height: image?.height,
  }
  return Object.fromEntries(Object.entries(keys).flatMap(([name, value]) => (value ? [[name, value]] : [])))
}

/** A script that calls `callback` with the value. The name must have been checked. */
export function jsonp(callback: string, value: unknown): string {
  const escaped = (sign: string): string => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`
  // The comment keeps the caller from choosing the first bytes, by which a plugin might take this for another format.
  return `/**/${callback}(${JSON.stringify(value).replace(/[<>&\u2028\u2029]/g, escaped)});`
}

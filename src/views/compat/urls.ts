import type { Media } from '../../model/media.ts'

/**
 * Percent-encodes the characters that could break out of quotes or a CSS `url()`, since some clients do not escape
 * URLs.
 */
export const escapeUrl = (url: string): string =>
  url.replace(/['"()\\\s<>]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`)

/** Returns the URL only if it is http(s). Clients store or fetch image URLs, so a `data:` URL is of no use to them. */
export const httpUrlOf = (media: Pick<Media, 'url'> | undefined): string | undefined =>
  media && /^https?:/.test(media.url) ? escapeUrl(media.url) : undefined

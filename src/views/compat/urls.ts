import type { Media } from '../../model/media.ts'

/** An address that cannot end the quotes or the CSS `url()` that a client puts it in unescaped. */
export const escapeUrl = (url: string): string =>
  url.replace(/['"()\\\s<>]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`)

/** Clients store or fetch a picture's address, so one that holds the picture itself is of no use to them. */
export const httpUrlOf = (media: Pick<Media, 'url'> | undefined): string | undefined =>
  media && /^https?:/.test(media.url) ? escapeUrl(media.url) : undefined

/** An image, icon, video or sound. */
export interface Media {
  url: string
  mime?: string
  width?: number
  height?: number
  /** In seconds. */
  duration?: number
  alt?: string
  /** In bytes. */
  size?: number
  /** With `include: ['colors']`: as `#rrggbb`, the main one first. */
  colors?: string[]
}

export const KINDS = ['page', 'image', 'video', 'audio', 'document', 'file'] as const

export type Kind = (typeof KINDS)[number]

/** What only some kinds of file have. */
export interface FileDetails {
  /** Of a document; the slides of a presentation. */
  pages?: number
  /** The small copy that an image file holds of itself, as a `data:` URL. */
  thumbnail?: Media
}

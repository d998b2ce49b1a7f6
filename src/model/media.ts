/** An image, icon, video or audio file. */
export interface Media {
  /** The absolute URL of the file. An image may have a `data:` URL. */
  url: string
  /** The MIME type, such as `image/png`. */
  mime?: string
  /** The width in pixels. */
  width?: number
  /** The height in pixels. */
  height?: number
  /** The length of a video or audio file, in seconds. */
  duration?: number
  /** The alternative text of an image. */
  alt?: string
  /** The file size in bytes. */
  size?: number
  /** The main colours as `#rrggbb`, with the dominant one first. It needs `include: ['colors']`. */
  colors?: string[]
}

export const KINDS = ['page', 'image', 'video', 'audio', 'document', 'file'] as const

/** The broad category of what a link points to. */
export type Kind = (typeof KINDS)[number]

/** The fields that only some kinds of file have. */
export interface FileDetails {
  /** The number of pages in a document, or of slides in a presentation. */
  pages?: number
  /** The thumbnail that is embedded in an image file, with a `data:` URL. */
  thumbnail?: Media
}

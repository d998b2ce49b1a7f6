/** What can be done with pixels here. It names nothing of the optional packages that do it. */
export interface PictureTools {
  /** A JPEG, PNG or WebP of at most `maxBytes`, upright, with no metadata. Nothing where sharp is missing or fails. */
  shrink(picture: Uint8Array, maxBytes: number): Promise<Uint8Array | undefined>
  close(): Promise<void>
}

/** Rows from the top, as red, green, blue and perhaps alpha. */
export interface Pixels {
  data: Uint8Array
  width: number
  height: number
  channels: 3 | 4
}

import type { Media } from './media.ts'

/** HEIC, TIFF, cameras' raw files and the like. */
const NOT_IN_BROWSERS =
  /^image\/(?:hei[cf]|tiff|j2c|jp[2xm]|jxl|jls|mj2|vnd\.(?!microsoft\.icon)|x-(?!icon|png|ms-bmp|bmp)|flif|bpg|icns|ktx)/

/** Whether every browser can show an image of this type. One of no stated type is taken on trust. */
export const isDisplayable = (mime: string | undefined): boolean => !NOT_IN_BROWSERS.test(mime ?? '')

/** The picture to put in an `<img>`: for a file that browsers cannot show, its thumbnail or nothing. */
export const displayableImage = <Picture extends Partial<Media>>(preview: {
  image?: Picture
  thumbnail?: Picture
}): Picture | undefined => (isDisplayable(preview.image?.mime) ? preview.image : preview.thumbnail)

import type { Media } from './media.ts'

/** Image types that some browsers cannot display, such as HEIC, TIFF and camera raw files. */
const NOT_IN_BROWSERS =
  /^image\/(?:hei[cf]|tiff|j2c|jp[2xm]|jxl|jls|mj2|vnd\.(?!microsoft\.icon)|x-(?!icon|png|ms-bmp|bmp)|flif|bpg|icns|ktx)/

/** Whether every browser can display an image of this type. An image of unknown type is assumed to be displayable. */
export const isDisplayable = (mime: string | undefined): boolean => !NOT_IN_BROWSERS.test(mime ?? '')

/** Returns the image to put in an `<img>`. If browsers cannot display it, this is its thumbnail, or `undefined`. */
export const displayableImage = <Picture extends Partial<Media>>(preview: {
  image?: Picture
  thumbnail?: Picture
}): Picture | undefined => (isDisplayable(preview.image?.mime) ? preview.image : preview.thumbnail)

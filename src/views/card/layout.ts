import { isDisplayable } from '../../model/displayable.ts'
import type { AnyPreview } from './content.ts'

const MIN_WIDTH = 400

/**
 * Returns whether the image is suitable for the full width of a card. An image of unknown size may be a logo, so it
 * qualifies only if the link is a video or an image.
 */
export function suitsLargeLayout({ image, kind }: AnyPreview): boolean {
  if (!isDisplayable(image?.mime)) return false
  if (!image?.width || !image.height) return kind === 'video' || kind === 'image'
  return image.width >= MIN_WIDTH && (image.width > image.height * 1.25 || kind === 'image')
}

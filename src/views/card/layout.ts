import { isDisplayable } from '../../model/displayable.ts'
import type { AnyPreview } from './content.ts'

const MIN_WIDTH = 400

/** Whether the image bears being shown across a card. One of unknown size may be a logo, unless it is a video's. */
export function suitsLargeLayout({ image, kind }: AnyPreview): boolean {
  if (!isDisplayable(image?.mime)) return false
  if (!image?.width || !image.height) return kind === 'video' || kind === 'image'
  return image.width >= MIN_WIDTH && (image.width > image.height * 1.25 || kind === 'image')
}

import type { Deadline } from '../../../net/deadline.ts'
import { extractIcoImage, isIco } from '../ico.ts'
import { findDominantColors, SAMPLE_SIDE } from '../palette.ts'
import { toPixels, withSharp } from './sharp.ts'
import { isSvg, renderSvgToPng } from './svg.ts'

export async function findColors(bytes: Uint8Array, deadline: Deadline): Promise<string[]> {
  const input = isIco(bytes)
    ? extractIcoImage(bytes)
    : isSvg(bytes)
      ? await renderSvgToPng(bytes, SAMPLE_SIDE, deadline)
      : bytes
  // Nearest-neighbour scaling is used because interpolation would create colours that are not in the image.
  return findDominantColors(await withSharp(input, deadline, (image) => toPixels(image, SAMPLE_SIDE, 'nearest')))
}

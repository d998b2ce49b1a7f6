import type { Deadline } from '../../../net/deadline.ts'
import { isIco, pictureInIco } from '../ico.ts'
import { mainColors, SAMPLE_SIDE } from '../palette.ts'
import { pixelsOf, withSharp } from './sharp.ts'
import { isSvg, svgAsPng } from './svg.ts'

export async function colorsOf(bytes: Uint8Array, deadline: Deadline): Promise<string[]> {
  const picture = isIco(bytes)
    ? pictureInIco(bytes)
    : isSvg(bytes)
      ? await svgAsPng(bytes, SAMPLE_SIDE, deadline)
      : bytes
  // Blending neighbours would make up colours that the picture does not have.
  return mainColors(await withSharp(picture, deadline, (image) => pixelsOf(image, SAMPLE_SIDE, 'nearest')))
}

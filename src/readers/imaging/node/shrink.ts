import { type ImageInput, MAX_IMAGE_SIDE, type Pixels } from '../../../model/imaging.ts'
import type { Deadline } from '../../../net/deadline.ts'
import { toPixels, withSharp } from './sharp.ts'

/** These are tried in order until the result is small enough. */
const STEPS = [
  { side: MAX_IMAGE_SIDE, quality: 80 },
  ...[MAX_IMAGE_SIDE, 900, 640, 400, 240, 120, 60].map((side) => ({ side, quality: 60 })),
]

interface ShrunkImage {
  bytes: Uint8Array
  mime: string
  width: number
  height: number
}

function isOpaque({ data, channels }: Pixels): boolean {
  for (let at = 3; channels === 4 && at < data.length; at += 4) if (data[at] !== 255) return false
  return true
}

export const decodeImage = async (input: ImageInput, deadline: Deadline): Promise<Pixels> =>
  'length' in input ? withSharp(input, deadline, (image) => toPixels(image, MAX_IMAGE_SIDE)) : input

/** Encodes a JPEG of at most `maxBytes` with no metadata. An image with transparency becomes a WebP. */
export async function shrinkImage(input: ImageInput, maxBytes: number, deadline: Deadline): Promise<ShrunkImage> {
  const pixels = await decodeImage(input, deadline)
  const format = isOpaque(pixels) ? 'jpeg' : 'webp'
  for (const { side, quality } of STEPS) {
    const { data, info } = await withSharp(pixels, deadline, (image) =>
      image
        .resize(side, side, { fit: 'inside', withoutEnlargement: true })
        .toFormat(format, { quality })
        .toBuffer({ resolveWithObject: true }),
    )
    if (data.length <= maxBytes) return { bytes: data, mime: `image/${format}`, width: info.width, height: info.height }
  }
  throw new Error('the picture is too large.')
}

import { LONGEST_SIDE, type Picture, type Pixels } from '../../../model/pictures.ts'
import type { Deadline } from '../../../net/deadline.ts'
import { pixelsOf, withSharp } from './sharp.ts'

/** Tried in turn, until one fits. */
const STEPS = [
  { side: LONGEST_SIDE, quality: 80 },
  ...[LONGEST_SIDE, 900, 640, 400, 240, 120, 60].map((side) => ({ side, quality: 60 })),
]

interface Encoded {
  bytes: Uint8Array
  mime: string
  width: number
  height: number
}

function isOpaque({ data, channels }: Pixels): boolean {
  for (let at = 3; channels === 4 && at < data.length; at += 4) if (data[at] !== 255) return false
  return true
}

export const decoded = async (picture: Picture, deadline: Deadline): Promise<Pixels> =>
  'length' in picture ? withSharp(picture, deadline, (image) => pixelsOf(image, LONGEST_SIDE)) : picture

/** A JPEG of at most `maxBytes`, with no metadata. A picture that shows what is behind it becomes a WebP. */
export async function shrunk(picture: Picture, maxBytes: number, deadline: Deadline): Promise<Encoded> {
  const pixels = await decoded(picture, deadline)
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

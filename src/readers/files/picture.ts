import { imageMeta } from 'image-meta'
import { joinBytes } from '../../model/bytes.ts'
import type { Media } from '../../model/media.ts'
import { bytesOf, latin1, viewOf } from './bytes/binary.ts'

/** As base64 this stays within the 256 KB that a `data:` image may have. */
export const MAX_PICTURE = 190 * 1024

/** The segments that bear on how a JPEG looks: JFIF, the colour profile and Adobe's. */
const SHOWN_SEGMENTS = [0xe0, 0xe2, 0xee]
const PNG_METADATA = /^(?:eXIf|[tz]EXt|[iz]TXt)$/

/** An EXIF segment that holds nothing but the orientation. */
const orientationSegment = (orientation: number): Uint8Array =>
  bytesOf(
    `\xff\xe1\0\x22Exif\0\0MM\0*\0\0\0\b\0\x01\x01\x12\0\x03\0\0\0\x01\0${String.fromCharCode(orientation)}\0\0\0\0\0\0`,
  )

function bareJpeg(bytes: Uint8Array, orientation = 1): Uint8Array {
  const parts = [bytes.subarray(0, 2), ...(orientation > 1 ? [orientationSegment(orientation)] : [])]
  let at = 2
  while (bytes[at + 1] !== 0xda) {
    const marker = bytes[at + 1] ?? 0
    const end = at + 2 + viewOf(bytes).getUint16(at + 2)
    if (marker < 0xe0 || SHOWN_SEGMENTS.includes(marker)) parts.push(bytes.subarray(at, end))
    at = end
  }
  const end = latin1(bytes).indexOf('\xff\xd9', at)
  return joinBytes([...parts, bytes.subarray(at, end < 0 ? undefined : end + 2)])
}

function barePng(bytes: Uint8Array): Uint8Array {
  const parts = [bytes.subarray(0, 8)]
  for (let at = 8, type = ''; type !== 'IEND'; ) {
    const end = at + 12 + viewOf(bytes).getUint32(at)
    type = latin1(bytes, at + 4, at + 8)
    if (!PNG_METADATA.test(type)) parts.push(bytes.subarray(at, end))
    at = end
  }
  return joinBytes(parts)
}

/**
 * An embedded picture as a `data:` image, or nothing if browsers could not show it. Its own metadata is taken out,
 * since that may tell where it was taken.
 */
export function pictureAsMedia(bytes: Uint8Array, orientation?: number): Media | undefined {
  try {
    const { type, width, height, orientation: own } = imageMeta(bytes)
    const turn = type === 'jpg' ? (orientation ?? own) : undefined
    const isPlain = (type === 'gif' || type === 'webp') && !/EXIF|XMP /.test(latin1(bytes))
    const bare = type === 'jpg' ? bareJpeg(bytes, turn) : type === 'png' ? barePng(bytes) : isPlain && bytes
    if (!bare || bare.length > MAX_PICTURE) return undefined
    const mime = `image/${type === 'jpg' ? 'jpeg' : type}`
    return { url: `data:${mime};base64,${btoa(latin1(bare))}`, mime, ...asDisplayed({ width, height }, turn) }
  } catch {
    return undefined
  }
}

type Sides = Pick<Media, 'width' | 'height'>

/** EXIF orientations from 5 up turn the image on its side. */
export const asDisplayed = ({ width, height }: Sides, orientation = 1): Sides =>
  orientation >= 5 ? { width: height, height: width } : { width, height }

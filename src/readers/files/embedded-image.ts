import { imageMeta } from 'image-meta'
import { joinBytes } from '../../model/bytes.ts'
import type { Media } from '../../model/media.ts'
import type { Diagnostic } from '../../model/warnings.ts'
import type { Run } from '../run.ts'
import { bytesOf, latin1, viewOf } from './bytes/binary.ts'
import { CANNOT_SCALE, coverTooLargeWarning, MAX_UNSCALED_BYTES, SMALL_IMAGE_BYTES } from './cover.ts'

const UNUSABLE_WARNING: Diagnostic = {
  code: 'cover',
  leaves: 'degraded',
  message: 'The embedded picture is left out: it must be a JPEG, a PNG, or a GIF or WebP without metadata.',
}

/** The segments that affect how a JPEG is displayed: JFIF, the ICC colour profile and Adobe's colour transform. */
const DISPLAY_SEGMENTS = [0xe0, 0xe2, 0xee]
const PNG_METADATA = /^(?:eXIf|[tz]EXt|[iz]TXt)$/

/** Builds an EXIF segment that contains only the orientation. */
const orientationSegment = (orientation: number): Uint8Array =>
  bytesOf(
    `\xff\xe1\0\x22Exif\0\0MM\0*\0\0\0\b\0\x01\x01\x12\0\x03\0\0\0\x01\0${String.fromCharCode(orientation)}\0\0\0\0\0\0`,
  )

function stripJpegMetadata(bytes: Uint8Array, orientation = 1): Uint8Array {
  const parts = [bytes.subarray(0, 2), ...(orientation > 1 ? [orientationSegment(orientation)] : [])]
  let at = 2
  while (bytes[at + 1] !== 0xda) {
    const marker = bytes[at + 1] ?? 0
    // Any number of 0xff fill bytes may precede a marker.
    const end = marker === 0xff ? at + 1 : at + 2 + viewOf(bytes).getUint16(at + 2)
    if (marker < 0xe0 || DISPLAY_SEGMENTS.includes(marker)) parts.push(bytes.subarray(at, end))
    at = end
  }
  const end = latin1(bytes).indexOf('\xff\xd9', at)
  return joinBytes([...parts, bytes.subarray(at, end < 0 ? undefined : end + 2)])
}

function stripPngMetadata(bytes: Uint8Array): Uint8Array {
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
 * Removes metadata, which may reveal a location. Returns undefined if that fails or browsers cannot show the format.
 */
function stripMetadata(bytes: Uint8Array, orientation?: number): Uint8Array | undefined {
  try {
    const { type, orientation: own } = imageMeta(bytes)
    if (type === 'jpg') return stripJpegMetadata(bytes, orientation ?? own)
    if (type === 'png') return stripPngMetadata(bytes)
    return (type === 'gif' || type === 'webp') && !/EXIF|XMP /.test(latin1(bytes)) ? bytes : undefined
  } catch {
    return undefined
  }
}

function toDataImage(bytes: Uint8Array): Media {
  const { type, orientation, ...dimensions } = imageMeta(bytes)
  const mime = `image/${type === 'jpg' ? 'jpeg' : type}`
  return { url: `data:${mime};base64,${btoa(latin1(bytes))}`, mime, ...applyOrientation(dimensions, orientation) }
}

async function scaleDown(bytes: Uint8Array, { runtime, deadline, settings }: Run): Promise<Uint8Array | undefined> {
  const tools = await runtime.imageTools?.()
  const result = await (tools && deadline.race(tools.shrink(bytes, SMALL_IMAGE_BYTES)).catch(() => undefined))
  settings.signal?.throwIfAborted()
  return result
}

/**
 * Converts an embedded image to a `data:` URL, scaling a large one if sharp is installed. Returns a warning instead if
 * the image is unusable.
 */
export async function embeddedImageToMedia(
  bytes: Uint8Array,
  orientation: number | undefined,
  run: Run,
): Promise<{ media?: Media; warning?: Diagnostic }> {
  const stripped = stripMetadata(bytes, orientation)
  const best =
    stripped && stripped.length <= SMALL_IMAGE_BYTES
      ? stripped
      : ((await scaleDown(stripped ?? bytes, run)) ?? stripped)
  if (best && best.length > MAX_UNSCALED_BYTES) return { warning: coverTooLargeWarning(CANNOT_SCALE) }
  try {
    return best ? { media: toDataImage(best) } : { warning: UNUSABLE_WARNING }
  } catch {
    return { warning: UNUSABLE_WARNING }
  }
}

type MediaDimensions = Pick<Media, 'width' | 'height'>

/** EXIF orientations 5 to 8 swap the width and the height. */
export const applyOrientation = ({ width, height }: MediaDimensions, orientation = 1): MediaDimensions =>
  orientation >= 5 ? { width: height, height: width } : { width, height }

import { DescryError, hasCode, messageOf } from '../../model/errors.ts'
import { isLocalFault } from '../../model/local-faults.ts'
import type { Media } from '../../model/media.ts'
import { settingsFrom } from '../../model/options/index.ts'
import type { Deadline } from '../../net/deadline.ts'
import type { Runtime } from '../../net/runtime.ts'
import { previewContent } from '../../pipeline/start.ts'
import { loadSharp, withSharp } from '../../readers/imaging/node/sharp.ts'
import { renderSvgToPng } from '../../readers/imaging/node/svg.ts'

export const MAX_IMAGE_SIDE = 2048

export interface MaxImageSize {
  width?: number
  height?: number
}

export interface EncodedImage extends Required<MaxImageSize> {
  mime: string
  base64: string
}

/** An image, or the reason why the bytes cannot be served. */
export type ConversionResult = EncodedImage | { refusal: string }

/** The formats that browsers display and that cannot contain scripts. The type is sniffed from the bytes. */
const RASTER = /^image\/(?:jpeg|a?png|gif|webp|avif|x-icon|bmp)$/
const UNSUPPORTED_BY_SHARP = /^image\/(?:x-icon|bmp)$/
const SIZE_ONLY = settingsFrom({ fields: ['image'] })
/** An SVG's declared size is a poor guide, because a 16-unit icon is often displayed much larger. */
const SVG_SIDE = { min: 256, fallback: 512 }
/** A larger original is re-encoded before it is cached, and scaled down to the largest size that is ever served. */
const MAX_STORED_BYTES = 1024 * 1024

let sharpLoaded: Promise<boolean> | undefined

export const canScale = (): Promise<boolean> =>
  (sharpLoaded ??= loadSharp('Resizing').then(
    (sharp) => Boolean(sharp.cache(false)),
    (error: unknown) => {
      if (isLocalFault(error)) sharpLoaded = undefined
      return false
    },
  ))

export const imageTooLarge = (what: string, flag: string): DescryError =>
  new DescryError('too_large', `The image has more than ${what}. The operator can raise ${flag}.`)

function toRefusal(error: unknown): ConversionResult {
  if (hasCode(error, 'timeout') || isLocalFault(error)) throw error
  return { refusal: `it could not be decoded (${messageOf(error).split('\n')[0]})` }
}

async function encodeWebp(
  bytes: Uint8Array,
  maxSize: MaxImageSize,
  quality: number,
  deadline: Deadline,
): Promise<EncodedImage> {
  const { data, info } = await withSharp(
    bytes,
    deadline,
    (image) =>
      image
        .resize(maxSize.width ?? MAX_IMAGE_SIDE, maxSize.height ?? MAX_IMAGE_SIDE, {
          fit: 'inside',
          withoutEnlargement: true,
        })
        .webp({ quality, effort: 2 })
        .toBuffer({ resolveWithObject: true }),
    // The pixels have already been checked against the operator's limit.
    { isCounted: true },
  )
  return { mime: 'image/webp', width: info.width, height: info.height, base64: data.toString('base64') }
}

/** Validates a downloaded image and returns the version to cache. Every requested size is made from that version. */
export async function prepareOriginal(
  bytes: Uint8Array,
  maxPixels: number,
  runtime: Runtime,
  deadline: Deadline,
): Promise<ConversionResult> {
  const { mime, image } = await previewContent({ url: 'https://image.invalid/', body: bytes }, SIZE_ONLY, runtime)
  const { width = 0, height = 0 } = image ?? {}
  const hasSharp = await canScale()
  if (mime === 'image/svg+xml' && hasSharp) {
    const side = Math.min(
      MAX_IMAGE_SIDE,
      Math.max(Math.ceil(Math.max(width, height)) || SVG_SIDE.fallback, SVG_SIDE.min),
    )
    return renderSvgToPng(bytes, side, deadline)
      .then((png) => encodeWebp(png, {}, 95, deadline))
      .catch(toRefusal)
  }
  const isConverted = mime === 'image/tiff' && hasSharp
  if (!RASTER.test(mime) && !isConverted) return { refusal: `it is ${mime}, and only raster images are served` }
  if (!width || !height) return { refusal: 'it is damaged' }
  if (width * height > maxPixels) throw imageTooLarge(`${maxPixels} pixels`, '--max-image-pixels')
  if (bytes.length > MAX_STORED_BYTES && hasSharp && !UNSUPPORTED_BY_SHARP.test(mime))
    return encodeWebp(bytes, {}, 90, deadline).catch(toRefusal)
  return { mime, width, height, base64: Buffer.from(bytes).toString('base64') }
}

export async function scaleImage(
  original: EncodedImage,
  maxSize: MaxImageSize,
  deadline: Deadline,
): Promise<ConversionResult> {
  if (UNSUPPORTED_BY_SHARP.test(original.mime)) return original
  return encodeWebp(Buffer.from(original.base64, 'base64'), maxSize, 80, deadline).catch(toRefusal)
}

/** Extracts a raster image from a `data:` URL, which is how cover art and screenshots are stored. */
export function parseDataUrlImage(media: Media | undefined): EncodedImage | undefined {
  const [, mime, base64] = /^data:(image\/(?!svg)[\w.+-]+);base64,(.*)/s.exec(media?.url ?? '') ?? []
  return mime && base64 ? { mime, base64, width: media?.width ?? 0, height: media?.height ?? 0 } : undefined
}

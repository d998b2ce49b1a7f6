import type { Sharp } from 'sharp'
import type { ImageInput, Pixels } from '../../../model/imaging.ts'
import { missingPeer } from '../../../model/package/peers.ts'
import type { Deadline } from '../../../net/deadline.ts'
import { Semaphore } from '../../../net/semaphore.ts'

const MAX_PIXELS = 64_000_000
/** Each operation occupies one of libuv's four pool threads, which decompression and logging also need. */
const MAX_CONCURRENCY = 2
/** Matches JPEG, PNG, GIF, WebP, TIFF and AVIF. SVG is excluded, as rendering it is unbounded and cannot be stopped. */
const RASTER = /^(?:\xff\xd8\xff|\x89PNG|GIF8|RIFF.{4}WEBP|II[*+]\0|MM\0[*+]|\0.{3}ftyp)/s

const semaphore = new Semaphore()

export const loadSharp = async (purpose: string): Promise<typeof import('sharp')['default']> =>
  (await import('sharp').catch(missingPeer('sharp', purpose))).default

const isRaster = (bytes: Uint8Array): boolean => RASTER.test(String.fromCharCode(...bytes.subarray(0, 12)))

/**
 * Runs `work` on the auto-oriented image once the semaphore allows it. sharp does the work off the main thread. Set
 * `isCounted` if the caller has already checked the pixel count against a limit of its own.
 */
export async function withSharp<T>(
  input: ImageInput,
  deadline: Deadline,
  work: (image: Sharp) => Promise<T>,
  { isCounted = false } = {},
): Promise<T> {
  const sharp = await loadSharp('Scaling a picture')
  if ('length' in input && !isRaster(input)) throw new Error('it is not a picture of a known format.')
  const result = semaphore.run(MAX_CONCURRENCY, deadline, () => {
    const image =
      'length' in input
        ? sharp(input, { limitInputPixels: !isCounted && MAX_PIXELS, failOn: 'error', autoOrient: true })
        : sharp(input.data, { raw: { width: input.width, height: input.height, channels: input.channels } })
    return work(image.timeout({ seconds: Math.min(3600, Math.max(1, Math.ceil(deadline.remaining / 1000))) }))
  })
  return deadline.race(result)
}

/** Returns the image as sRGB with alpha, scaled down to fit a square. */
export async function toPixels(image: Sharp, side: number, kernel?: 'nearest'): Promise<Pixels> {
  const { data, info } = await image
    .resize(side, side, { fit: 'inside', withoutEnlargement: true, kernel })
    .toColourspace('srgb')
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true })
  return { data, width: info.width, height: info.height, channels: 4 }
}

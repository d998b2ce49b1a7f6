import type { Cache, Cached, Manner } from '../../cache/cache.ts'
import { readUpTo } from '../../model/bytes.ts'
import { DescryError, hasCode, messageOf } from '../../model/errors.ts'
import { type Settings, settingsFrom } from '../../model/options/index.ts'
import { missingPeer } from '../../model/package/peers.ts'
import type { Resource } from '../../model/resource.ts'
import { Deadline } from '../../net/deadline.ts'
import { statusError } from '../../net/failures.ts'
import type { RequestOptions } from '../../net/fetcher.ts'
import type { Runtime } from '../../net/runtime.ts'
import { Turns } from '../../net/turns.ts'
import { previewContent } from '../../pipeline/start.ts'
import { publicHref } from '../../text/links/tidy.ts'
import { Problem } from '../http/problem.ts'
import type { ServiceSettings } from '../settings.ts'

export const MAX_IMAGE_SIDE = 2048

export interface Box {
  width?: number
  height?: number
}

interface Picture extends Required<Box> {
  mime: string
  base64: string
}

export type CachedImage = (url: URL, box: Box, manner?: Manner) => Promise<Omit<Cached, 'body'> & Picture>

interface Parts {
  cache: Cache
  runtime: Runtime
  settings: ServiceSettings
  /** The operator's, for this address. */
  settingsFor(url: URL): Settings
  request<T>(url: URL, request: RequestOptions, use: (reply: Resource) => Promise<T>, settings: Settings): Promise<T>
}

/** What browsers show as pictures and can never run. The type is told from the bytes. */
const RASTER = /^image\/(?:jpeg|a?png|gif|webp|avif|x-icon|bmp)$/
const UNKNOWN_TO_SHARP = /^image\/(?:x-icon|bmp)$/
/** Each holds a whole file in memory. */
const FETCHED_AT_ONCE = 24
/** Encoding takes a thread of Node's pool of four, which name lookups need too. */
const ENCODED_AT_ONCE = 2
const SIZE_ONLY = settingsFrom({ fields: ['image'] })

async function loadSharp() {
  try {
    const { default: sharp } = await import('sharp').catch(missingPeer('sharp', 'Resizing'))
    sharp.cache(false)
    return sharp
  } catch (error) {
    if (hasCode(error, 'missing_dependency')) return undefined
    throw error
  }
}

const tooLarge = (what: string, flag: string): DescryError =>
  new DescryError('too_large', `The image has more than ${what}. The operator can raise ${flag}.`)

/** Images fetched, checked, scaled down and cached. */
export function cachedImage({ cache, runtime, settings: limits, settingsFor, request }: Parts): CachedImage {
  const fetching = new Turns()
  const encoding = new Turns()
  let sharpLoaded: ReturnType<typeof loadSharp> | undefined

  function download(url: URL, settings: Settings): Promise<Uint8Array> {
    // A site that blocks hotlinks lets its own pages through.
    const headers = { accept: 'image/webp,image/png,image/jpeg,image/*;q=0.8', referer: `${url.origin}/` }
    const read = async (reply: Resource): Promise<Uint8Array> => {
      if (reply.status !== 200) throw statusError(reply)
      if ((reply.size ?? 0) <= limits.maxImageBytes) {
        const { bytes, complete } = await readUpTo(reply.body, limits.maxImageBytes)
        if (complete) return bytes
      }
      throw tooLarge(`${limits.maxImageBytes} bytes`, '--max-image-bytes')
    }
    return request(url, { headers }, read, settings)
  }

  /** Gives why not, for bytes that may not be shown. */
  async function pictureOf(bytes: Uint8Array, box: Box, deadline: Deadline): Promise<Picture | { refusal: string }> {
    const { mime, image } = await previewContent({ url: 'https://image.invalid/', body: bytes }, SIZE_ONLY, runtime)
    const { width, height } = image ?? {}
    if (!RASTER.test(mime)) return { refusal: `it is ${mime}, and only raster images are served` }
    if (!width || !height) return { refusal: 'it is damaged' }
    if (width * height > limits.maxImagePixels) throw tooLarge(`${limits.maxImagePixels} pixels`, '--max-image-pixels')
    sharpLoaded ??= loadSharp()
    const sharp = await sharpLoaded
    if (!sharp || UNKNOWN_TO_SHARP.test(mime))
      return { mime, width, height, base64: Buffer.from(bytes).toString('base64') }

    return encoding.run(ENCODED_AT_ONCE, deadline, () =>
      sharp(bytes, { limitInputPixels: limits.maxImagePixels, failOn: 'error', autoOrient: true })
        .resize(box.width ?? MAX_IMAGE_SIDE, box.height ?? MAX_IMAGE_SIDE, { fit: 'inside', withoutEnlargement: true })
        .webp({ quality: 80, effort: 2 })
        .timeout({ seconds: Math.min(3600, Math.max(1, Math.ceil(deadline.remaining / 1000))) })
        .toBuffer({ resolveWithObject: true })
        .then(
          ({ data, info }) => ({
            mime: 'image/webp',
            width: info.width,
            height: info.height,
            base64: data.toString('base64'),
          }),
          (error: unknown) => ({ refusal: `it could not be decoded (${messageOf(error).split('\n')[0]})` }),
        ),
    )
  }

  async function load(url: URL, box: Box, settings: Settings) {
    const deadline = new Deadline(settings.timeout)
    try {
      const picture = await fetching.run(FETCHED_AT_ONCE, deadline, async () => {
        const bytes = await download(url, { ...settings, timeout: Math.max(1, Math.round(deadline.remaining)) })
        return pictureOf(bytes, box, deadline)
      })
      return { body: JSON.stringify(picture), isSetback: 'refusal' in picture }
    } finally {
      deadline.end()
    }
  }

  return async (url, box, manner) => {
    const settings = settingsFor(url)
    const { allowPrivate, blockUrls, headers } = settings
    const { maxImageBytes, maxImagePixels } = limits
    const key = JSON.stringify([
      'image',
      url.href,
      box.width,
      box.height,
      allowPrivate,
      blockUrls,
      headers,
      maxImageBytes,
      maxImagePixels,
    ])
    const { body, ...cached } = await cache.get(
      { key, site: url.host, settings, load: (left) => load(url, box, left) },
      manner,
    )
    const picture: Picture | { refusal: string } = JSON.parse(body)
    if ('refusal' in picture)
      throw new Problem(422, 'not_an_image', `${publicHref(url)} is not served: ${picture.refusal}.`)
    return { ...cached, ...picture }
  }
}

import { hash } from 'node:crypto'
import { fileTypeFromBuffer } from 'file-type/core'
import { LRUCache } from 'lru-cache'
import { DescryError, hasCode } from '../../../model/errors.ts'
import type { Settings } from '../../../model/options/index.ts'
import type { MainContent } from '../../../model/preview.ts'
import { Deadline } from '../../../net/deadline.ts'
import type { Runtime } from '../../../net/runtime.ts'
import { escapeUrl } from '../../../readers/content/markdown/urls.ts'
import { canScale, prepareOriginal } from '../../../service/images/convert.ts'
import { mapContentImages } from '../../../service/images/in-markup.ts'
import { parseTypedLink, webUrl } from '../../../text/links/parse.ts'
import type { Download } from '../download.ts'

const MAX_IMAGES = 100
const MAX_NOTE_BYTES = 64 * 2 ** 20
/** A note's remaining images are given up after this many timeouts, so that a dead host cannot stall the batch. */
const MAX_TIMEOUTS = 3
const MAX_PIXELS = 40_000_000
/** Obsidian shows these formats, and they cannot contain scripts. */
const RASTER = /^image\/(?:jpeg|a?png|gif|webp|avif|bmp)$/
const ACCEPT = 'image/webp,image/png,image/jpeg,image/*;q=0.8'

interface ImageSaverOptions {
  download: Download
  runtime: Runtime
  settings: Settings
}

type AddFile = (name: string, bytes: Uint8Array) => void

/** Stores the images of notes. A file is named by a hash of its content, so notes share it and names never collide. */
export class ImageSaver {
  readonly #options: ImageSaverOptions
  readonly #paths = new LRUCache<string, string>({ max: 10_000 })

  constructor(options: ImageSaverOptions) {
    this.#options = options
  }

  /**
   * Returns the content with its images pointed at the saved files. An image that is not saved keeps its URL, and gets
   * a warning. The images are fetched one at a time, so that the batch stays within its concurrency.
   */
  async save(
    content: MainContent,
    link: string,
    addFile: AddFile,
  ): Promise<{ content: MainContent; warnings: string[] }> {
    const urls = [...new Set(content.images?.flatMap(({ url }) => webUrl(url)?.href ?? []))]
    const saved = new Map<string, string>()
    const warnings: string[] = []
    let [totalBytes, timeouts] = [0, 0]
    for (const [count, url] of urls.entries()) {
      const limit =
        (count >= MAX_IMAGES && `a note may have ${MAX_IMAGES}`) ||
        (totalBytes >= MAX_NOTE_BYTES && `a note's images may take ${MAX_NOTE_BYTES / 2 ** 20} MB`) ||
        (timeouts >= MAX_TIMEOUTS && `${MAX_TIMEOUTS} others timed out`)
      if (limit) {
        warnings.push(`The last ${urls.length - count} of ${urls.length} images were not saved, because ${limit}.`)
        break
      }
      let path = this.#paths.get(url)
      if (!path) {
        const image = await this.#fetch(new URL(url), link).catch((error: unknown) => {
          if (!(error instanceof DescryError)) throw error
          if (error.code === 'timeout') timeouts++
          warnings.push(`The image ${url} was not saved. ${error.message}`)
        })
        if (!image) continue
        path = `images/${hash('sha256', image.bytes).slice(0, 24)}.${image.extension}`
        addFile(path, image.bytes)
        this.#paths.set(url, path)
        totalBytes += image.bytes.length
      }
      saved.set(url, path)
    }
    const pointAtFile = (url: string): string => {
      const href = webUrl(url)?.href ?? url
      return saved.get(href) ?? escapeUrl(href)
    }
    return { content: mapContentImages(content, pointAtFile), warnings }
  }

  async #fetch(url: URL, typedLink: string): Promise<{ bytes: Uint8Array; extension: string }> {
    const { download, runtime, settings } = this.#options
    const link = parseTypedLink(typedLink)
    const get = (headers: Record<string, string>): ReturnType<Download> =>
      download(url, { link, headers, maxBytes: settings.maxBytes, remedy: 'Raise --max-bytes to save it.' })
    // A site that blocks hotlinking accepts its own origin as the referrer. An image host may accept only no referrer.
    const { bytes } = await get({ accept: ACCEPT, referer: `${url.origin}/` }).catch((error: unknown) => {
      if (!hasCode(error, 'http_status') || error.status !== 403) throw error
      return get({ accept: ACCEPT })
    })
    const type = await fileTypeFromBuffer(bytes).catch(() => undefined)
    if (type && RASTER.test(type.mime)) return { bytes, extension: type.ext === 'apng' ? 'png' : type.ext }

    // An SVG may contain scripts, so it is rendered, as the service's image proxy does.
    const deadline = new Deadline(settings.timeout)
    const converted = await prepareOriginal(bytes, MAX_PIXELS, runtime, deadline).finally(() => deadline.end())
    if ('mime' in converted && converted.mime === 'image/webp')
      return { bytes: Buffer.from(converted.base64, 'base64'), extension: 'webp' }
    const remedy = (await canScale()) ? '' : ' To save SVG and TIFF images, run: npm install sharp'
    throw new DescryError('invalid_url', `It is not an image in a supported format.${remedy}`)
  }
}

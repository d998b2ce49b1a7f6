import type { Cache, Cached, CacheLookup, LookupOptions } from '../../cache/cache.ts'
import { groupOf } from '../../cache/key.ts'
import { readUpTo } from '../../model/bytes.ts'
import { hasCode } from '../../model/errors.ts'
import type { Settings } from '../../model/options/index.ts'
import type { Resource } from '../../model/resource.ts'
import { Deadline } from '../../net/deadline.ts'
import { statusError } from '../../net/errors.ts'
import type { HostLimits, RequestOptions } from '../../net/fetcher.ts'
import { hostKeyOf } from '../../net/host-key.ts'
import { hasCredentials } from '../../net/request-headers.ts'
import type { Runtime } from '../../net/runtime.ts'
import { publicHref } from '../../text/links/parse.ts'
import { overloaded, Problem } from '../http/problem.ts'
import type { ServiceSettings } from '../settings.ts'
import {
  type ConversionResult,
  canScale,
  type EncodedImage,
  imageTooLarge,
  type MaxImageSize,
  prepareOriginal,
  scaleImage,
} from './convert.ts'

export type ImageProxy = (
  url: URL,
  box: MaxImageSize | undefined,
  options?: LookupOptions,
) => Promise<Omit<Cached, 'body'> & EncodedImage & { isPrivate: boolean }>

interface ImageFetchContext {
  settings: Settings
  limits: HostLimits
}

interface ImageProxyDependencies {
  cache: Cache
  runtime: Runtime
  settings: ServiceSettings
  /** Returns the operator's settings for this URL. */
  settingsFor(url: URL): Settings
  request<T>(
    url: URL,
    request: RequestOptions,
    use: (reply: Resource) => Promise<T>,
    context: ImageFetchContext,
  ): Promise<T>
}

const ACCEPT = { accept: 'image/webp,image/png,image/jpeg,image/*;q=0.8' }
/** Hosts use these statuses to refuse a `Referer` that they do not allow. */
const REFUSALS = [400, 401, 403, 406, 451]
/** Downloads may buffer this many times `maxImageBytes` in all. A limit on their number would be used up by slow hosts. */
const MAX_BUFFERED_IMAGES = 24

/** Creates the proxy that fetches, validates, scales and caches images. */
export function createImageProxy({
  cache,
  runtime,
  settings: limits,
  settingsFor,
  request,
}: ImageProxyDependencies): ImageProxy {
  const { maxImageBytes, maxImagePixels } = limits
  let bufferedBytes = 0

  async function download(url: URL, context: ImageFetchContext, deadline: Deadline, count: (bytes: number) => void) {
    const read = async (reply: Resource): Promise<Uint8Array> => {
      if (reply.status !== 200) throw statusError(reply)
      const counted = async (): Promise<Uint8Array | undefined> => {
        const piece = await reply.body.read()
        count(piece?.length ?? 0)
        return piece
      }
      if ((reply.size ?? 0) <= maxImageBytes) {
        const { bytes, complete } = await readUpTo({ ...reply.body, read: counted }, maxImageBytes)
        if (complete) return bytes
      }
      throw imageTooLarge(`${maxImageBytes} bytes`, '--max-image-bytes')
    }
    // A site that blocks hotlinking accepts its own origin as the referrer. An image host may accept only no referrer.
    const headers = { ...ACCEPT, referer: `${url.origin}/` }
    return request(url, { headers, deadline }, read, context).catch((error: unknown) => {
      if (!hasCode(error, 'http_status') || !REFUSALS.includes(error.status ?? 0)) throw error
      return request(url, { headers: ACCEPT, deadline }, read, context)
    })
  }

  async function fetchOriginal(url: URL, context: ImageFetchContext, deadline: Deadline): Promise<ConversionResult> {
    let own = 0
    const count = (bytes: number): void => {
      own += bytes
      bufferedBytes += bytes
      if (bufferedBytes > MAX_BUFFERED_IMAGES * maxImageBytes) throw overloaded()
    }
    try {
      return await prepareOriginal(await download(url, context, deadline, count), maxImagePixels, runtime, deadline)
    } finally {
      bufferedBytes -= own
    }
  }

  return async (url, box, options) => {
    const settings = settingsFor(url)
    const { allowPrivate, blockUrls, headers } = settings
    const identity = JSON.stringify([
      'image',
      url.href,
      allowPrivate,
      blockUrls,
      headers,
      maxImageBytes,
      maxImagePixels,
    ])

    type Make = (deadline: Deadline, context: ImageFetchContext) => Promise<ConversionResult>
    async function throughCache(
      variant: string,
      host: string | undefined,
      lookupOptions: LookupOptions | undefined,
      make: Make,
    ) {
      const load: CacheLookup['load'] = async (loadSettings, acquirePermit) => {
        const context = { settings: loadSettings, limits: { ...(await runtime.sharedState()), acquirePermit } }
        const deadline = new Deadline(loadSettings.timeout)
        const result = await make(deadline, context).finally(() => deadline.end())
        return { body: JSON.stringify(result), shortfall: 'refusal' in result ? 'incomplete' : undefined }
      }
      const key = { group: groupOf(url), id: identity + variant, isImage: true }
      const { body, ...cached } = await cache.get({ key, host, settings, load }, lookupOptions)
      const result: ConversionResult = JSON.parse(body)
      if ('refusal' in result)
        throw new Problem(422, 'not_an_image', `${publicHref(url)} is not served: ${result.refusal}.`)
      return { ...cached, ...result, isPrivate: hasCredentials(url, settings) }
    }

    const original = (lookupOptions?: LookupOptions) =>
      throughCache('', hostKeyOf(url), lookupOptions, (deadline, context) => fetchOriginal(url, context, deadline))
    if (!box || !(await canScale())) return original(options)
    return throughCache(`${box.width}x${box.height}`, undefined, options, async (deadline) => {
      const { mime, width, height, base64 } = await original({ overloadError: options?.overloadError })
      return scaleImage({ mime, width, height, base64 }, box, deadline)
    })
  }
}

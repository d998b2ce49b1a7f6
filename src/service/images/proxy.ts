import type { Cache, Cached, CacheLookup, LookupOptions } from '../../cache/cache.ts'
import { groupOf } from '../../cache/key.ts'
import { readUpTo } from '../../model/bytes.ts'
import { hasCode } from '../../model/errors.ts'
import type { Settings } from '../../model/options/index.ts'
import type { Resource } from '../../model/resource.ts'
import { Deadline } from '../../net/deadline.ts'
import { statusError } from '../../net/errors.ts'
import type { RequestOptions } from '../../net/fetcher.ts'
import { hostKeyOf } from '../../net/host-key.ts'
import type { SharedState } from '../../net/politeness/shared-state.ts'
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
  manner?: LookupOptions,
) => Promise<Omit<Cached, 'body'> & EncodedImage & { isPrivate: boolean }>

interface ImageFetchContext {
  settings: Settings
  neighbourhood: SharedState
}

interface ImageProxyDependencies {
  cache: Cache
  runtime: Runtime
  settings: ServiceSettings
  /** The operator's, for this address. */
  settingsFor(url: URL): Settings
  request<T>(
    url: URL,
    request: RequestOptions,
    use: (reply: Resource) => Promise<T>,
    guest: ImageFetchContext,
  ): Promise<T>
}

const ACCEPT = { accept: 'image/webp,image/png,image/jpeg,image/*;q=0.8' }
/** How hosts turn away a `Referer` that they do not like. */
const REFUSALS = [400, 401, 403, 406, 451]
/** Memory is bounded by the bytes that have come, and not by a number of files, which slow hosts would use up. */
const LARGEST_AT_ONCE = 24

/** Images fetched once, checked, scaled down and cached. */
export function createImageProxy({
  cache,
  runtime,
  settings: limits,
  settingsFor,
  request,
}: ImageProxyDependencies): ImageProxy {
  const { maxImageBytes, maxImagePixels } = limits
  let bytesInHand = 0

  async function download(url: URL, guest: ImageFetchContext, deadline: Deadline, count: (bytes: number) => void) {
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
    // A site that blocks hotlinks lets its own pages through. A host of others' pictures may want no referrer at all.
    const headers = { ...ACCEPT, referer: `${url.origin}/` }
    return request(url, { headers, deadline }, read, guest).catch((error: unknown) => {
      if (!hasCode(error, 'http_status') || !REFUSALS.includes(error.status ?? 0)) throw error
      return request(url, { headers: ACCEPT, deadline }, read, guest)
    })
  }

  async function fetchOriginal(url: URL, guest: ImageFetchContext, deadline: Deadline): Promise<ConversionResult> {
    let own = 0
    const count = (bytes: number): void => {
      own += bytes
      bytesInHand += bytes
      if (bytesInHand > LARGEST_AT_ONCE * maxImageBytes) throw overloaded()
    }
    try {
      return await prepareOriginal(await download(url, guest, deadline, count), maxImagePixels, runtime, deadline)
    } finally {
      bytesInHand -= own
    }
  }

  return async (url, box, manner) => {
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

    type Make = (deadline: Deadline, guest: ImageFetchContext) => Promise<ConversionResult>
    async function kept(variant: string, site: string | undefined, how: LookupOptions | undefined, make: Make) {
      const load: CacheLookup['load'] = async (left, enterSite) => {
        const deadline = new Deadline(left.timeout)
        const guest = { settings: left, neighbourhood: { ...runtime, acquirePermit: enterSite } }
        const outcome = await make(deadline, guest).finally(() => deadline.end())
        return { body: JSON.stringify(outcome), isSetback: 'refusal' in outcome }
      }
      const slot = { group: groupOf(url), id: identity + variant, isImage: true }
      const { body, ...cached } = await cache.get({ key: slot, host: site, settings, load }, how)
      const outcome: ConversionResult = JSON.parse(body)
      if ('refusal' in outcome)
        throw new Problem(422, 'not_an_image', `${publicHref(url)} is not served: ${outcome.refusal}.`)
      return { ...cached, ...outcome, isPrivate: hasCredentials(url, settings) }
    }

    const original = (how?: LookupOptions) =>
      kept('', hostKeyOf(url), how, (deadline, guest) => fetchOriginal(url, guest, deadline))
    if (!box || !(await canScale())) return original(manner)
    return kept(`${box.width}x${box.height}`, undefined, manner, async (deadline) => {
      const { mime, width, height, base64 } = await original({ overloadError: manner?.overloadError })
      return scaleImage({ mime, width, height, base64 }, box, deadline)
    })
  }
}

import { hasCode } from '../model/errors.ts'
import type { Settings } from '../model/options/index.ts'
import type { Resource } from '../model/resource.ts'
import { anyWord, pattern } from '../text/patterns.ts'
import { isConnectError, isConnectTimeout } from './connect-error.ts'
import type { Deadline } from './deadline.ts'
import type { Fetcher, RequestOptions } from './fetcher.ts'
import { openWithRanges } from './range-requests.ts'

const IMAGE_EXTENSION = anyWord('jpe?g jfif a?png gif webp avif hei[cf] jxl tiff? bmp ico')
const OTHER_LARGE_EXTENSION =
  anyWord(`mp[34] mpe?g m4[abv] mov 3gp webm mk[av] avi flv wm[av] flac og[agv] opus wav aiff?
  aac dng pdf (?:doc|xls|ppt)x? od[tsp] epub zip gz iso dmg exe`)
const LARGE_EXTENSION = pattern('i')`\.(?:${IMAGE_EXTENSION}|${OTHER_LARGE_EXTENSION})`
const NAMED_AS_LARGE_FILE = pattern('i')`${LARGE_EXTENSION}$`
/** A download script gets the file's name or type in its query. */
const ASKS_FOR_LARGE_FILE = pattern('i')`${LARGE_EXTENSION}(?:%22)?(?:&|$)|=(?:video|audio)(?:/|%2F)`
const NAMED_AS_IMAGE = pattern('i')`\.(?:${IMAGE_EXTENSION}|svg)(?::\w+)?$`
const ASKS_FOR_IMAGE = pattern('i')`[?&](?:format|fm)=${IMAGE_EXTENSION}(?:&|$)`

/**
 * Some image hosts redirect a client that accepts text/html to a viewer page. The header names no image format, because
 * those hosts would convert the file to it.
 */
const AS_IMAGE = { accept: 'image/*,*/*;q=0.8' }

/** How long one scheme may take to connect before the other is tried. */
const CONNECT_TIMEOUT = 3000

/** Opens a link. If its name suggests a large file, it is read by range requests. Anything else is requested whole. */
export function openLink(fetcher: Fetcher, given: RequestOptions, { headers }: Settings): Promise<Resource> {
  const { link } = fetcher
  const isImage = NAMED_AS_IMAGE.test(link.pathname) || ASKS_FOR_IMAGE.test(link.search)
  const choosesType = isImage && !Object.keys(headers).some((name) => /^accept$/i.test(name))
  const request = choosesType ? { ...given, headers: AS_IMAGE } : given
  const isLarge = NAMED_AS_LARGE_FILE.test(link.pathname) || ASKS_FOR_LARGE_FILE.test(link.search)
  return isLarge ? openWithRanges(link, fetcher, request) : fetcher.open(link, request)
}

/** Opens a link that was typed without a scheme. It tries https first, and falls back to http if that cannot connect. */
export async function openWithHttpFallback(
  fetcher: Fetcher,
  request: RequestOptions,
  settings: Settings,
  deadline: Deadline,
): Promise<Resource> {
  const connectTimeout = Math.ceil(Math.min(CONNECT_TIMEOUT, deadline.remaining / 3))
  const openBy = (protocol: 'http:' | 'https:', connectWithin?: number): Promise<Resource> => {
    fetcher.setLinkProtocol(protocol)
    return openLink(fetcher, { ...request, connectTimeout: connectWithin }, settings)
  }
  try {
    return await openBy('https:', connectTimeout)
  } catch (overHttps) {
    if (fetcher.linkRedirects.length > 0 || !isConnectError(overHttps)) throw overHttps
    const wasSlow = isConnectTimeout(overHttps)
    try {
      return await openBy('http:', wasSlow ? connectTimeout : settings.timeout)
    } catch (overHttp) {
      if (!hasCode(overHttp, 'network')) throw overHttp
      if (wasSlow || settings.retries > 0) return openBy('https:')
      fetcher.setLinkProtocol('https:')
      throw overHttps
    }
  }
}

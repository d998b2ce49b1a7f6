import { hasCode } from '../model/errors.ts'
import type { Settings } from '../model/options/index.ts'
import type { Resource } from '../model/resource.ts'
import { anyWord, pattern } from '../text/patterns.ts'
import { isConnectError, isConnectTimeout } from './connect-error.ts'
import type { Deadline } from './deadline.ts'
import type { Fetcher, RequestOptions } from './fetcher.ts'
import { openWithRanges } from './range-requests.ts'

const IMAGE_ENDING = anyWord('jpe?g jfif a?png gif webp avif hei[cf] jxl tiff? bmp ico')
const OTHER_LARGE_ENDING = anyWord(`mp[34] mpe?g m4[abv] mov 3gp webm mk[av] avi flv wm[av] flac og[agv] opus wav aiff?
  aac dng pdf (?:doc|xls|ppt)x? od[tsp] epub zip gz iso dmg exe`)
const LARGE_ENDING = pattern('i')`\.(?:${IMAGE_ENDING}|${OTHER_LARGE_ENDING})`
const NAMED_AS_LARGE_FILE = pattern('i')`${LARGE_ENDING}$`
/** A script that hands out files is told which, or of what type. */
const ASKS_FOR_LARGE_FILE = pattern('i')`${LARGE_ENDING}(?:%22)?(?:&|$)|=(?:video|audio)(?:/|%2F)`
const NAMED_AS_IMAGE = pattern('i')`\.(?:${IMAGE_ENDING}|svg)(?::\w+)?$`
const ASKS_FOR_IMAGE = pattern('i')`[?&](?:format|fm)=${IMAGE_ENDING}(?:&|$)`

/** Some hosts send whoever names text/html to a viewer. No format is named, or they would convert the file to it. */
const AS_IMAGE = { accept: 'image/*,*/*;q=0.8' }

/** How long one scheme may take to connect before the other is tried. */
const PATIENCE = 3000

/** Asks for a link as what it looks like. What may be a page is asked for whole. */
export function openLink(fetcher: Fetcher, given: RequestOptions, { headers }: Settings): Promise<Resource> {
  const { link } = fetcher
  const isImage = NAMED_AS_IMAGE.test(link.pathname) || ASKS_FOR_IMAGE.test(link.search)
  const choosesType = isImage && !Object.keys(headers).some((name) => /^accept$/i.test(name))
  const request = choosesType ? { ...given, headers: AS_IMAGE } : given
  const isLarge = NAMED_AS_LARGE_FILE.test(link.pathname) || ASKS_FOR_LARGE_FILE.test(link.search)
  return isLarge ? openWithRanges(link, fetcher, request) : fetcher.open(link, request)
}

/** For a link typed with no scheme: https, and http where that cannot connect. */
export async function openWithHttpFallback(
  fetcher: Fetcher,
  request: RequestOptions,
  settings: Settings,
  deadline: Deadline,
): Promise<Resource> {
  const patience = Math.ceil(Math.min(PATIENCE, deadline.remaining / 3))
  const openBy = (protocol: 'http:' | 'https:', connectWithin?: number): Promise<Resource> => {
    fetcher.setLinkProtocol(protocol)
    return openLink(fetcher, { ...request, connectTimeout: connectWithin }, settings)
  }
  try {
    return await openBy('https:', patience)
  } catch (overHttps) {
    if (fetcher.linkRedirects.length > 0 || !isConnectError(overHttps)) throw overHttps
    const wasSlow = isConnectTimeout(overHttps)
    try {
      return await openBy('http:', wasSlow ? patience : settings.timeout)
    } catch (overHttp) {
      if (!hasCode(overHttp, 'network')) throw overHttp
      if (wasSlow || settings.retries > 0) return openBy('https:')
      fetcher.setLinkProtocol('https:')
      throw overHttps
    }
  }
}

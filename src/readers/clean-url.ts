import { isWebUrl, publicHref, webUrl } from '../text/links/parse.ts'
import { withoutTracking } from '../text/links/tracking.ts'
import { looksLikeAmp, unwrapLink } from '../text/links/wrappers.ts'
import type { Reader } from './reader.ts'
import type { Reading } from './reading.ts'
import { bestCandidate, withClaims } from './reading.ts'
import type { Run } from './run.ts'

/** An AMP page names the article that it is a copy of. */
function articleBehind(reading: Reading, url: URL, run: Run): URL | undefined {
  const isAmp = reading.page && (reading.page.found.isAmp || looksLikeAmp(url))
  const canonical = isAmp ? webUrl(bestCandidate('canonical', reading, run)?.value) : undefined
  if (canonical) canonical.hash ||= url.hash
  return canonical
}

/** Adds `cleanUrl`, the best URL to share, if that differs from the page's own. */
export const shareableUrl: Reader = (run) => ({
  read(reading) {
    if (!isWebUrl(reading.url)) return reading
    const url = unwrapLink(reading.url) ?? reading.url
    const cleanUrl = publicHref(withoutTracking(articleBehind(reading, url, run) ?? url))
    if (cleanUrl === publicHref(reading.url)) return reading
    return withClaims(reading, [{ source: 'url', rank: 'fallback', values: {}, extras: { cleanUrl } }])
  },
})

import { readUpTo } from '../model/bytes.ts'
import type { Claim } from '../model/claim.ts'
import { isLocalFault } from '../model/local-faults.ts'
import type { Media } from '../model/media.ts'
import type { Deadline } from '../net/deadline.ts'
import { isTransientStatus, statusError } from '../net/errors.ts'
import type { Fetcher } from '../net/fetcher.ts'
import { isWebUrl } from '../text/links/parse.ts'
import type { Reader } from './reader.ts'
import { bestCandidate, type Reading, withClaims } from './reading.ts'
import { optionalStep, type Run, wants } from './run.ts'

/** An icon is not worth a long wait. */
const TIMEOUT = 2000
/** Most icons are smaller than this, and a body that is read to its end leaves the connection reusable. */
const MAX_BYTES = 32 * 1024
const TTL = 60 * 60_000
const FAILURE_TTL = 60_000

/** Many servers answer every path with a page and status 200, so only the bytes show that the file is an image. */
const SIGNATURES: [RegExp, string][] = [
  [/^\0\0[^\0]\0/, 'image/x-icon'],
  [/^\x89PNG/, 'image/png'],
  [/^GIF8/, 'image/gif'],
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^RIFF.{4}WEBP/s, 'image/webp'],
  [/^\s*(?:<\?xml[^>]*>\s*)?<svg/, 'image/svg+xml'],
]

/** Resolves to `undefined` if the site has no icon there, and rejects if the site failed to say. */
async function fetchIcon(address: URL, fetcher: Fetcher, deadline: Deadline): Promise<Media | undefined> {
  const response = await fetcher.open(address, { headers: { accept: 'image/*' }, retries: 0, deadline })
  if (response.status !== 200) {
    response.body.cancel()
    if (isTransientStatus(response.status)) throw statusError(response)
    return undefined
  }
  const start = String.fromCharCode(...(await readUpTo(response.body, MAX_BYTES)).bytes.subarray(0, 200))
  const mime = SIGNATURES.find(([signature]) => signature.test(start))?.[1]
  return mime ? { url: address.href, mime } : undefined
}

/** Looks for `/favicon.ico` on the site of `url`. A previewer caches the result for all links to that site. */
export async function findFavicon(url: URL, fetcher: Fetcher, run: Run): Promise<Claim | undefined> {
  const address = new URL('/favicon.ico', url.origin)
  const { favicons } = await run.runtime.sharedState()
  const key = fetcher.cacheKeyFor(address)
  if (run.settings.force) favicons?.delete(key)
  const icon = await run.deadline.within(TIMEOUT, async (deadline) => {
    if (!favicons) return fetchIcon(address, fetcher, deadline)
    const cached = await favicons.get(key, deadline, () =>
      fetchIcon(address, fetcher, deadline).then(
        (icon) => ({ value: { icon }, ttl: TTL }),
        // A failure is cached too, or a site that never answers would cost each of its links the whole wait. It is
        // not the site's failure if this preview ran out of time or was aborted before the request was overdue.
        (error: unknown) =>
          isLocalFault(error) || (run.deadline.signal.aborted && !run.sideRequests.hasOverdue)
            ? Promise.reject(error)
            : { value: { error }, ttl: FAILURE_TTL },
      ),
    )
    if (cached.error) throw cached.error
    return cached.icon
  })
  return icon && { source: 'favicon.ico', rank: 'fallback', values: { icon } }
}

/** This reader runs last, and uses its request only if nothing else has given an icon. */
export const favicon: Reader = (run) => {
  const { sideFetcher, sideRequests, deadline, plan, settings } = run
  if (!sideFetcher || !wants(run, 'icon')) return undefined
  const startIfNeeded = (reading: Reading): Promise<Claim | undefined> | undefined =>
    isWebUrl(reading.url) && !deadline.signal.aborted && !bestCandidate('icon', reading, run)
      ? sideRequests.start(`icon ${reading.url.origin}`, () => findFavicon(reading.url, sideFetcher, run))
      : undefined
  return {
    anticipate(soFar) {
      // The caller's own sources come after the page, and may still give an icon.
      if (!plan.hasCallerSources && !settings.overrides?.icon) void startIfNeeded(soFar)
    },
    async read(reading) {
      const request = startIfNeeded(reading)
      if (!request) return reading
      const isOptional = (): boolean => !plan.requestedFields.includes('icon')
      const claim = await optionalStep(run, 'icon', 'No icon', () => sideRequests.wait(request, isOptional))
      return withClaims(reading, claim ? [claim] : [])
    },
  }
}

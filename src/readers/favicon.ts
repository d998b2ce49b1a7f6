import { readUpTo } from '../model/bytes.ts'
import type { Claim } from '../model/claim.ts'
import type { Media } from '../model/media.ts'
import type { CacheableValue } from '../net/async-cache.ts'
import type { Deadline } from '../net/deadline.ts'
import { isTransientStatus } from '../net/errors.ts'
import type { Fetcher } from '../net/fetcher.ts'
import { isWebUrl } from '../text/links/parse.ts'
import type { Reader } from './reader.ts'
import { bestCandidate, withClaims } from './reading.ts'
import { optionalStep, type Run, wants } from './run.ts'

/** An icon is not worth a long wait. */
const TIME_ALLOWED = 2000
/** Most icons end within this, which leaves the connection fit for reuse. */
const BYTES_READ = 32 * 1024
const KEEP = 60 * 60_000
const KEEP_FAILURE = 60_000

/** Many servers answer every path with a page and a 200, so only the bytes tell. */
const SIGNATURES: [RegExp, string][] = [
  [/^\0\0[^\0]\0/, 'image/x-icon'],
  [/^\x89PNG/, 'image/png'],
  [/^GIF8/, 'image/gif'],
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^RIFF.{4}WEBP/s, 'image/webp'],
  [/^\s*(?:<\?xml[^>]*>\s*)?<svg/, 'image/svg+xml'],
]

async function ask(address: URL, fetcher: Fetcher, deadline: Deadline): Promise<CacheableValue<Media | undefined>> {
  const { status, body } = await fetcher.open(address, { headers: { accept: 'image/*' }, retries: 0, deadline })
  if (status !== 200) {
    body.cancel()
    return { value: undefined, ttl: isTransientStatus(status) ? KEEP_FAILURE : KEEP }
  }
  const start = String.fromCharCode(...(await readUpTo(body, BYTES_READ)).bytes.subarray(0, 200))
  const mime = SIGNATURES.find(([signature]) => signature.test(start))?.[1]
  return { value: mime ? { url: address.href, mime } : undefined, ttl: KEEP }
}

/** Looks for `/favicon.ico` on the site of `url`, once for all the links of a previewer. */
export async function findFavicon(url: URL, fetcher: Fetcher, run: Run): Promise<Claim | undefined> {
  const address = new URL('/favicon.ico', url.origin)
  const { favicons } = run.runtime
  const key = fetcher.cacheKeyFor(address)
  if (run.settings.force) favicons?.delete(key)
  const icon = await run.deadline.within(TIME_ALLOWED, async (deadline) => {
    const asking = (): ReturnType<typeof ask> => ask(address, fetcher, deadline)
    if (!favicons) return (await asking()).value
    // A site that never answers for it would otherwise cost each of its links the whole wait.
    return favicons.get(key, deadline, asking).catch((error: unknown) => {
      if (!run.deadline.signal.aborted) favicons.set(key, { value: undefined, ttl: KEEP_FAILURE })
      throw error
    })
  })
  return icon && { source: 'favicon.ico', rank: 'fallback', values: { icon } }
}

/** Asked last, and only where nothing else has given an icon. */
export const favicon: Reader = (run) => ({
  async read(reading) {
    const { sideFetcher, deadline } = run
    if (!sideFetcher || !wants(run, 'icon') || !isWebUrl(reading.url) || deadline.signal.aborted) return reading
    if (bestCandidate('icon', reading, run)) return reading
    const claim = await optionalStep(run, 'icon', 'No icon', () => findFavicon(reading.url, sideFetcher, run))
    return withClaims(reading, claim ? [claim] : [])
  },
})

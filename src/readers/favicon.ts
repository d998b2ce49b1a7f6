import { winnerOf } from '../fields/field.ts'
import { candidatesFor } from '../fields/index.ts'
import { readUpTo } from '../model/bytes.ts'
import type { Claim } from '../model/claim.ts'
import { Deadline } from '../net/deadline.ts'
import type { Fetcher } from '../net/fetcher.ts'
import { evidenceFor } from '../pipeline/decide.ts'
import { isWebUrl } from '../text/links/tidy.ts'
import { type Reading, type Run, sideStep, wants } from './run.ts'

/** An icon is not worth a long wait. */
const TIME_ALLOWED = 2000
/** Most icons end within this, which leaves the connection fit for reuse. */
const BYTES_READ = 32 * 1024

/** Many servers answer every path with a page and a 200, so only the bytes tell. */
const SIGNATURES: [RegExp, string][] = [
  [/^\0\0[^\0]\0/, 'image/x-icon'],
  [/^\x89PNG/, 'image/png'],
  [/^GIF8/, 'image/gif'],
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^RIFF.{4}WEBP/s, 'image/webp'],
  [/^\s*(?:<\?xml[^>]*>\s*)?<svg/, 'image/svg+xml'],
]

/** Looks for `/favicon.ico` on the site of `url`. */
export async function findFavicon(url: URL, fetcher: Fetcher, run: Run): Promise<Claim | undefined> {
  const address = new URL('/favicon.ico', url.origin)
  const deadline = new Deadline(TIME_ALLOWED, run.deadline.signal)
  try {
    const { status, body } = await fetcher.open(address, { headers: { accept: 'image/*' }, retries: 0, deadline })
    if (status !== 200) return void body.cancel()
    const start = String.fromCharCode(...(await readUpTo(body, BYTES_READ)).bytes.subarray(0, 200))
    const mime = SIGNATURES.find(([signature]) => signature.test(start))?.[1]
    return mime ? { source: 'favicon.ico', rank: 'behind', values: { icon: { url: address.href, mime } } } : undefined
  } finally {
    deadline.end()
  }
}

export async function faviconClaims(reading: Reading, run: Run): Promise<Claim[]> {
  const { sideFetcher, deadline } = run
  if (!sideFetcher || !wants(run, 'icon') || !isWebUrl(reading.url) || deadline.signal.aborted) return []
  if (winnerOf(candidatesFor('icon', evidenceFor(reading, run)))) return []
  const claim = await sideStep(run, 'icon', 'No icon', () => findFavicon(reading.url, sideFetcher, run))
  return claim ? [claim] : []
}

import { chunkSource, joinBytes } from '../model/bytes.ts'
import { parseContentType } from '../model/content-type.ts'
import { hasCode } from '../model/errors.ts'
import type { Resource } from '../model/resource.ts'
import { statusError } from '../net/errors.ts'
import { unwrapLink } from '../text/links/wrappers.ts'
import { readFile } from './files/read.ts'
import { findClientRedirect, hasFullCard } from './html/client-redirects/index.ts'
import type { Page } from './html/page.ts'
import { readPage } from './html/read.ts'
import { isHtml } from './html/sniff.ts'
import { asksToSignIn } from './html/walls/forms.ts'
import { findUrlBehindWall, redirectUrlsOf } from './html/walls/page-url.ts'
import type { DetectedWall } from './html/walls/wall.ts'
import { detectWall } from './html/walls/wall.ts'
import type { Reading } from './reading.ts'
import { emptyReading } from './reading.ts'
import type { Run } from './run.ts'

/** Walls come with these, so the body is read to tell one from a plain refusal. */
const STATUSES_OF_WALLS = new Set([401, 403, 405, 406, 429, 503])
const MAX_REFUSAL_BYTES = 512 * 1024

const signInPages = new WeakMap<object, Reading>()

/** Of a refusal that came with a page to sign in on: the link as behind a wall. */
export const signInBehind = (error: unknown): Reading | undefined => signInPages.get(Object(error))

/** Reads whatever was opened, and frees it. Goes on to the page that it only leads to. */
export async function read(opened: Resource, run: Run): Promise<Reading> {
  const { follow, url } = opened
  const wrapped = follow && unwrapLink(url)
  if (wrapped) {
    opened.body.cancel()
    return read(await follow(wrapped), run)
  }
  const isRefusal = opened.status < 200 || opened.status >= 300
  const reading = await (isRefusal ? readRefusal(opened, run) : readContent(opened, run)).finally(opened.body.cancel)

  const walled = detectWall(reading?.page, opened)
  // A note that asks for JavaScript may stand beside the script that leads on.
  const mayGoOn = !walled || (walled.cause === 'script' && !isRefusal)
  const target = mayGoOn && !isRefusal && reading?.page && nextAddress(reading.page, opened)
  if (target && follow) return read(await follow(target), run)
  const willBeDrawn = follow && run.settings.render !== false
  if (walled && !(mayGoOn && willBeDrawn)) return behindWall(walled, opened)
  if (reading && !isRefusal) return reading

  const error = statusError(opened)
  if (reading?.page && [401, 403].includes(opened.status) && asksToSignIn(reading.page))
    signInPages.set(
      error,
      behindWall({ wall: 'login', pageUrl: findUrlBehindWall(url, redirectUrlsOf(opened)) }, opened),
    )
  throw error
}

function behindWall({ wall, pageUrl: behind, cause }: DetectedWall, response: Resource): Reading {
  return { ...emptyReading(behind), response, wall, isGone: wall === 'missing' && cause !== 'failure' }
}

function nextAddress(page: Page, { headers, follow, url }: Resource): URL | undefined {
  const target = follow && findClientRedirect(page, headers.get('refresh'))
  // In a capture, it may still point at the live site.
  const leavesArchive = target && target.host !== url.host && headers.get('memento-datetime')
  return target && !leavesArchive && !hasFullCard(page) ? target : undefined
}

async function readContent(opened: Resource, run: Run): Promise<Reading> {
  const { resource, isPage } = await sniff(opened)
  return isPage ? readPage(resource, run) : readFile(resource, run)
}

async function readRefusal(opened: Resource, run: Run): Promise<Reading | undefined> {
  if (!STATUSES_OF_WALLS.has(opened.status)) return undefined
  const settings = { ...run.settings, maxBytes: Math.min(run.settings.maxBytes, MAX_REFUSAL_BYTES) }
  try {
    const { resource, isPage } = await sniff(opened)
    return isPage ? await readPage(resource, { ...run, settings, warnings: [] }) : undefined
  } catch (error) {
    if (hasCode(error, 'timeout', 'network')) return undefined
    throw error
  }
}

/** Looks at the first bytes, and gives a resource that starts with them again. */
async function sniff(opened: Resource): Promise<{ resource: Resource; isPage: boolean }> {
  const { mime } = parseContentType(opened.headers.get('content-type'))
  let start: Uint8Array = new Uint8Array()
  let rest = opened.body
  for (;;) {
    const piece = await rest.read().catch((error: unknown) => {
      if (start.length === 0) throw error
      // What has arrived may be of use, so the failure is left for the reader to meet.
      rest = { read: () => Promise.reject(error), cancel: opened.body.cancel }
      return undefined
    })
    if (piece) start = start.length > 0 ? joinBytes([start, piece]) : piece
    const isPage = isHtml(start, !piece, mime, opened.url.pathname)
    if (isPage !== undefined)
      return { resource: { ...opened, body: chunkSource(start.length > 0 ? [start] : [], rest) }, isPage }
  }
}

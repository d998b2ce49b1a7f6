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

/** Walls are served with these statuses, so the body is read to tell a wall from a plain refusal. */
const WALL_STATUSES = new Set([401, 403, 405, 406, 429, 503])
const MAX_REFUSAL_BYTES = 512 * 1024

/** Why a link could not be read. */
export interface ReadFailure {
  error: unknown
  /** If the site refused with a sign-in form, this is the link as a login wall. A reader may use it instead. */
  loginWall?: Reading
}

/** Reads a resource as `tryRead` does, but throws if the site refused it. */
export async function read(opened: Resource, run: Run): Promise<Reading> {
  const result = await tryRead(opened, run)
  if ('error' in result) throw result.error
  return result
}

/** Reads a resource and frees its body. If the page only redirects to another, by refresh or script, it follows. */
export async function tryRead(opened: Resource, run: Run): Promise<Reading | ReadFailure> {
  const { follow, url } = opened
  const wrapped = follow && unwrapLink(url)
  if (wrapped) {
    opened.body.cancel()
    return tryRead(await follow(wrapped), run)
  }
  const isRefusal = opened.status < 200 || opened.status >= 300
  const reading = await (isRefusal ? readRefusal(opened, run) : readContent(opened, run)).finally(opened.body.cancel)

  const walled = detectWall(reading?.page, opened)
  // A page that asks for JavaScript may also hold the script that redirects.
  const mayRedirect = !walled || (walled.cause === 'script' && !isRefusal)
  const target = mayRedirect && !isRefusal && reading?.page && clientRedirectOf(reading.page, opened)
  if (target && follow) return tryRead(await follow(target), run)
  const willBeRendered = follow && run.plan.render
  if (walled && !(mayRedirect && willBeRendered)) return behindWall(walled, opened)
  if (reading && !isRefusal) return reading

  const error = statusError(opened)
  if (!reading?.page || ![401, 403].includes(opened.status) || !asksToSignIn(reading.page)) return { error }
  const pageUrl = findUrlBehindWall(url, redirectUrlsOf(opened))
  return { error, loginWall: behindWall({ wall: 'login', pageUrl }, opened) }
}

function behindWall({ wall, pageUrl, cause }: DetectedWall, response: Resource): Reading {
  return { ...emptyReading(pageUrl), response, wall, isGone: wall === 'missing' && cause !== 'failure' }
}

function clientRedirectOf(page: Page, { headers, follow, url }: Resource): URL | undefined {
  const target = follow && findClientRedirect(page, headers.get('refresh'))
  // In an archived copy, the redirect may still point at the live site.
  const leavesArchive = target && target.host !== url.host && headers.get('memento-datetime')
  return target && !leavesArchive && !hasFullCard(page) ? target : undefined
}

async function readContent(opened: Resource, run: Run): Promise<Reading> {
  const { resource, isPage } = await sniff(run.permit?.meter(opened, run.deadline) ?? opened)
  return isPage ? readPage(resource, run) : readFile(resource, run)
}

async function readRefusal(opened: Resource, run: Run): Promise<Reading | undefined> {
  if (!WALL_STATUSES.has(opened.status)) return undefined
  const settings = { ...run.settings, maxBytes: Math.min(run.settings.maxBytes, MAX_REFUSAL_BYTES) }
  try {
    const { resource, isPage } = await sniff(opened)
    return isPage ? await readPage(resource, { ...run, settings, warnings: [] }) : undefined
  } catch (error) {
    if (hasCode(error, 'timeout', 'network')) return undefined
    throw error
  }
}

/** Reads the first bytes to tell a page from a file, and returns a resource that yields those bytes again. */
async function sniff(opened: Resource): Promise<{ resource: Resource; isPage: boolean }> {
  const { mime } = parseContentType(opened.headers.get('content-type'))
  let start: Uint8Array = new Uint8Array()
  let rest = opened.body
  for (;;) {
    const piece = await rest.read().catch((error: unknown) => {
      if (start.length === 0) throw error
      // The bytes so far may be usable, so the error is deferred until the reader has consumed them.
      rest = { read: () => Promise.reject(error), cancel: opened.body.cancel }
      return undefined
    })
    if (piece) start = start.length > 0 ? joinBytes([start, piece]) : piece
    const isPage = isHtml(start, !piece, mime, opened.url.pathname)
    if (isPage !== undefined)
      return { resource: { ...opened, body: chunkSource(start.length > 0 ? [start] : [], rest) }, isPage }
  }
}

import type { Claim } from '../../model/claim.ts'
import { parseContentType } from '../../model/content-type.ts'
import { hasCode } from '../../model/errors.ts'
import { needsHtml } from '../../model/options/needs.ts'
import type { Resource } from '../../model/resource.ts'
import { parseLinkHeader } from '../../net/link-header.ts'
import type { Reading } from '../reading.ts'
import type { Run } from '../run.ts'
import { findRefreshTarget } from './client-redirects/refresh.ts'
import { parseFragment } from './fragment.ts'
import { isAdultRating } from './metadata/rating.ts'
import { PageReader } from './scan/page-reader.ts'
import { detectWall } from './walls/wall.ts'

/** After this many milliseconds of scanning, checked at every step of so many bytes, other work gets a turn. */
const MAX_BUSY = 25
const STEP = 256 * 1024
const NEED_ALL = ['content', 'raw']

/** Reads a page until its fields are settled, it ends, or a limit is reached. */
export async function readPage(resource: Resource, run: Run): Promise<Reading> {
  const { settings } = run
  const { mime, charset: declaredCharset } = parseContentType(resource.headers.get('content-type'))
  const keepHtml = needsHtml(settings)
  const fragment = parseFragment(resource.url)
  const readsAll = keepHtml || fragment !== undefined || settings.include.some((part) => NEED_ALL.includes(part))
  const reader = new PageReader({
    url: resource.url,
    saved: resource,
    declaredCharset,
    charset: settings.charset,
    isSavedFile: resource.url.protocol === 'file:',
    targetNames: fragment?.names,
    readsAll,
    isEnough: (page) =>
      run.fields.areSettled({ url: page.url, page, claims: [], settings }) && !detectWall(page, resource),
  })

  const { length, cutBy } = await feed(reader, resource, settings.maxBytes)
  settings.signal?.throwIfAborted()
  const { page, wholePage, charset, overflows } = await reader.end()
  const { titles, metas, jsonLd, textLength } = page.found
  const isUsable = titles.length + metas.length + jsonLd.length + textLength > 0 || findRefreshTarget(page)
  if (cutBy && cutBy !== 'maxBytes' && !(hasCode(cutBy, 'timeout', 'network') && isUsable)) throw cutBy
  if (cutBy && !reader.hasEnough) run.warnings.push(cutShort(cutBy, length))
  if ([...titles, ...page.meta('description')].some((text) => text.includes('\ufffd'))) {
    run.warnings.push({
      code: 'encoding',
      message: `The page is not valid ${charset ?? 'text'}. If you know its encoding, set charset.`,
    })
  }
  if (overflows.length > 0) {
    run.warnings.push({
      code: 'limit',
      message: `Part of the page was skipped: it is past the limit on ${overflows.join(', ')}.`,
    })
  }

  return {
    url: resource.url,
    mime: mime === 'application/xhtml+xml' ? mime : 'text/html',
    size: resource.size ?? (cutBy || reader.hasEnough ? undefined : length),
    charset,
    response: resource,
    page,
    wholePage,
    html: keepHtml ? reader.html : undefined,
    utf8: reader.utf8,
    claims: headerClaims(resource),
  }
}

function headerClaims({ headers }: Resource): Claim[] {
  const lang = headers.get('content-language') ?? undefined
  const canonical = parseLinkHeader(headers.get('link')).find(({ rels }) => rels.includes('canonical'))?.href
  const sensitive = isAdultRating(headers.get('rating') ?? '') || undefined
  const values = { lang, canonical, sensitive }
  return lang || canonical || sensitive ? [{ source: 'header', rank: 'fallback', values }] : []
}

async function feed(
  reader: PageReader,
  { body }: Resource,
  maxBytes: number,
): Promise<{ length: number; cutBy?: unknown }> {
  let length = 0
  let busy = 0
  while (!reader.hasEnough) {
    let piece: Uint8Array | undefined
    try {
      piece = await body.read()
    } catch (error) {
      return { length, cutBy: error }
    }
    if (!piece) break
    const allowed = piece.subarray(0, maxBytes - length)
    for (let at = 0; at < allowed.length && !reader.hasEnough; at += STEP) {
      const started = performance.now()
      await reader.write(allowed.subarray(at, at + STEP))
      busy += performance.now() - started
      if (busy < MAX_BUSY) continue
      busy = 0
      await new Promise((resume) => setTimeout(resume))
    }
    length += allowed.length
    if (allowed.length < piece.length) return { length, cutBy: 'maxBytes' }
  }
  return { length }
}

function cutShort(cause: unknown, length: number): { code: string; message: string } {
  const read = `The preview is from the first ${length} bytes of the page`
  if (cause === 'maxBytes') return { code: 'too_large', message: `${read}. Raise maxBytes to read on.` }
  if (hasCode(cause, 'timeout'))
    return { code: 'timeout', message: `${read}: the time ran out. Raise timeout to read on.` }
  return { code: 'network', message: `${read}: the connection broke.` }
}

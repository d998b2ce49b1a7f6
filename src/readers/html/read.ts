import type { Claim } from '../../model/claim.ts'
import { parseContentType } from '../../model/content-type.ts'
import { hasCode } from '../../model/errors.ts'
import type { FieldName } from '../../model/preview.ts'
import type { Resource } from '../../model/resource.ts'
import type { Diagnostic } from '../../model/warnings.ts'
import { parseLinkHeader } from '../../net/link-header.ts'
import { type Evidence, winnerOf } from '../evidence.ts'
import type { Reading } from '../reading.ts'
import type { Run } from '../run.ts'
import { findRefreshTarget } from './client-redirects/refresh.ts'
import { parseFragment } from './fragment.ts'
import { isAdultRating } from './metadata/rating.ts'
import type { Page } from './page.ts'
import { PageReader } from './scan/page-reader.ts'
import { detectWall } from './walls/wall.ts'

/** Scanning is synchronous, so it yields to the event loop after this many milliseconds. */
const MAX_BUSY = 25
/** The time is checked after each slice of this many bytes. */
const STEP = 256 * 1024

/** Reads a page until its fields are settled, it ends, or a limit is reached. */
export async function readPage(resource: Resource, run: Run): Promise<Reading> {
  const { settings, plan, fields } = run
  const { mime, charset: declaredCharset } = parseContentType(resource.headers.get('content-type'))
  const fragment = parseFragment(resource.url)
  const evidenceOf = (page: Page): Evidence => ({ url: page.url, page, claims: [], settings })
  let unsettledFields: FieldName[] = []
  let hasHead = false
  const reader = new PageReader({
    url: resource.url,
    saved: resource,
    declaredCharset,
    charset: settings.charset,
    isSavedFile: resource.url.protocol === 'file:',
    targetNames: fragment?.names,
    isSettled(page) {
      if (!hasHead) run.onHead?.(page, resource)
      hasHead = true
      return fields.areSettled(evidenceOf(page)) && !detectWall(page, resource)
    },
    needsRest(page) {
      // Facts add up over the whole page, so they are unsettled even if some have been found.
      const isUnsettled = (name: FieldName): boolean =>
        name === 'facts' || !winnerOf(fields.candidates(name, evidenceOf(page)))
      unsettledFields = plan.requestedFields.filter(isUnsettled)
      return plan.readsWholePage || fragment !== undefined || unsettledFields.length > 0
    },
  })

  const { length, cutBy } = await feed(reader, resource, settings.maxBytes)
  settings.signal?.throwIfAborted()
  const { page, wholePage, charset, overflows } = await reader.end()
  const { titles, metas, jsonLd, textLength } = page.found
  const isUsable = titles.length + metas.length + jsonLd.length + textLength > 0 || findRefreshTarget(page)
  if (cutBy && cutBy !== 'maxBytes' && !(hasCode(cutBy, 'timeout', 'network') && isUsable)) throw cutBy
  if (cutBy && !reader.hasEnough) run.warnings.push(truncationWarning(cutBy, length))
  if ([...titles, ...page.meta('description')].some((text) => text.includes('\ufffd'))) {
    run.warnings.push({
      code: 'encoding',
      leaves: 'complete',
      message: `The page is not valid ${charset ?? 'text'}. If you know its encoding, set charset.`,
    })
  }
  if (overflows.length > 0) {
    run.warnings.push({
      code: 'limit',
      leaves: 'partial',
      message: `Part of the page was skipped: it exceeds the limit on ${overflows.join(', ')}.`,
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
    unsettled: unsettledFields.length > 0 ? { fields: unsettledFields, page: wholePage } : undefined,
    html: plan.keepsHtml ? reader.html : undefined,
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

function truncationWarning(cause: unknown, length: number): Diagnostic {
  const start = `The preview is from the first ${length} bytes of the page`
  if (cause === 'maxBytes')
    return { code: 'too_large', leaves: 'partial', message: `${start}. Raise maxBytes to read more.` }
  if (hasCode(cause, 'timeout'))
    return {
      code: 'timeout',
      leaves: 'partial',
      cause,
      message: `${start}: the time ran out. Raise timeout to read more.`,
    }
  return { code: 'network', leaves: 'partial', cause, message: `${start}: the connection broke.` }
}

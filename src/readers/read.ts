import { joinBytes, sourceOf } from '../model/bytes.ts'
import { parseContentType } from '../model/content-type.ts'
import { hasCode } from '../model/errors.ts'
import type { Resource } from '../model/resource.ts'
import { statusError } from '../net/failures.ts'
import { readFile } from './files/read.ts'
import { readPage } from './html/read.ts'
import { refreshTarget } from './html/refresh.ts'
import { isHtml } from './html/sniff.ts'
import { wallOf } from './html/walls/wall.ts'
import type { Reading } from './reading.ts'
import type { Run } from './run.ts'

/** Walls come with these, so the body is read to tell one from a plain refusal. */
const STATUSES_OF_WALLS = new Set([401, 403, 405, 406, 429, 503])
const MAX_REFUSAL_BYTES = 512 * 1024

/** Reads whatever was opened, and frees it. */
export async function read(opened: Resource, run: Run): Promise<Reading> {
  const isRefusal = opened.status < 200 || opened.status >= 300
  const reading = await (isRefusal ? readRefusal(opened, run) : readContent(opened, run)).finally(opened.body.cancel)

  const walled = wallOf(reading?.page, opened)
  if (walled) return { url: walled.behind, mime: 'text/html', response: opened, wall: walled.wall, claims: [] }
  if (!reading || isRefusal) throw statusError(opened)
  const { headers, follow, url } = opened
  const target = reading.page && follow && refreshTarget(reading.page, headers.get('refresh'))
  // In a capture, it may still point at the live site.
  const leavesArchive = target && target.host !== url.host && headers.get('memento-datetime')
  return target && !leavesArchive ? read(await follow(target), run) : reading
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
      return { resource: { ...opened, body: sourceOf(start.length > 0 ? [start] : [], rest) }, isPage }
  }
}

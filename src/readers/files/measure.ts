import { chunkSource, joinBytes, readAtLeast } from '../../model/bytes.ts'
import { parseContentType } from '../../model/content-type.ts'
import { DescryError, hasCode } from '../../model/errors.ts'
import type { Media } from '../../model/media.ts'
import type { Resource } from '../../model/resource.ts'
import { Deadline } from '../../net/deadline.ts'
import { isTransientStatus, statusError } from '../../net/errors.ts'
import type { Fetcher } from '../../net/fetcher.ts'
import { openWithRanges } from '../../net/range-requests.ts'
import { publicHref } from '../../text/links/parse.ts'
import { isHtml, SNIFF_BYTES } from '../html/sniff.ts'
import type { Run } from '../run.ts'

/** One slow file must not use up the time of the whole preview. */
const TIMEOUT = 4000

/**
 * Finds the real type, size, dimensions and duration of the file at `url`. Resolves to `undefined` if the file is dead:
 * unreachable, refused, damaged or really a page. Rejects on a timeout or a transient status, which say nothing about
 * the file.
 */
export async function inspectMedia(url: URL, fetcher: Fetcher, run: Run): Promise<Media | undefined> {
  const deadline = new Deadline(TIMEOUT, run.deadline.signal)
  let opened: Resource | undefined
  try {
    const { inspectFile } = await import('./inspect.ts')
    opened = await openWithRanges(url, fetcher, { headers: { accept: '*/*' }, retries: 0, deadline })
    if (isTransientStatus(opened.status)) throw statusError(opened)
    const resource = opened.status === 200 && (await unlessPage(opened))
    if (!resource) return undefined
    const settings = { ...run.settings, charset: undefined }
    const { mime, size, facts, isUsable } = await inspectFile(resource, { ...run, settings }, true)
    const { width, height, duration } = facts
    return isUsable ? { url: publicHref(url), mime, width, height, duration, size } : undefined
  } catch (error) {
    run.settings.signal?.throwIfAborted()
    if (error instanceof DescryError && !hasCode(error, 'timeout', 'http_status', 'internal')) return undefined
    throw error
  } finally {
    opened?.body.cancel()
    deadline.end()
  }
}

/** Many servers answer for a missing file with a page and a 200. */
async function unlessPage(opened: Resource): Promise<Resource | undefined> {
  const pieces = await readAtLeast(opened.body, SNIFF_BYTES)
  const { mime } = parseContentType(opened.headers.get('content-type'))
  const isPage = isHtml(joinBytes(pieces), true, mime, opened.url.pathname)
  return isPage ? undefined : { ...opened, body: chunkSource(pieces, opened.body) }
}

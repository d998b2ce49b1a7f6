import { chunkSource, joinBytes, readAtLeast } from '../../model/bytes.ts'
import { parseContentType } from '../../model/content-type.ts'
import { DescryError } from '../../model/errors.ts'
import type { Media } from '../../model/media.ts'
import type { Resource } from '../../model/resource.ts'
import { Deadline } from '../../net/deadline.ts'
import type { Fetcher } from '../../net/fetcher.ts'
import { openWithRanges } from '../../net/range-requests.ts'
import { publicHref } from '../../text/links/parse.ts'
import { isHtml, SNIFF_BYTES } from '../html/sniff.ts'
import type { Run } from '../run.ts'

/** One slow file must not use up the time of the whole preview. */
const TIME_ALLOWED = 4000

/**
 * The true type, size, dimensions and duration of the file at `url`. Gives `undefined` if it is dead: unreachable,
 * refused, damaged or a page. Rejects if the time runs out, which says nothing about the file, or the caller aborts.
 */
export async function inspectMedia(url: URL, fetcher: Fetcher, run: Run): Promise<Media | undefined> {
  const deadline = new Deadline(TIME_ALLOWED, run.deadline.signal)
  let opened: Resource | undefined
  try {
    const { inspectFile } = await import('./inspect.ts')
    opened = await openWithRanges(url, fetcher, { headers: { accept: '*/*' }, retries: 0, deadline })
    const resource = opened.status === 200 && (await unlessPage(opened))
    if (!resource) return undefined
    const settings = { ...run.settings, charset: undefined }
    const { mime, size, facts, isUsable } = await inspectFile(resource, { ...run, settings }, true)
    const { width, height, duration } = facts
    return isUsable ? { url: publicHref(url), mime, width, height, duration, size } : undefined
  } catch (error) {
    run.settings.signal?.throwIfAborted()
    if (error instanceof DescryError && error.code !== 'timeout') return undefined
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

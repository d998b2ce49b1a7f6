import { parseContentType } from '../../model/content-type.ts'
import type { Resource } from '../../model/resource.ts'
import { toByteString } from '../../text/encodings/byte-strings.ts'
import type { Run } from '../run.ts'
import { hasMhtmlExtension } from './extensions.ts'
import { peek } from './peek.ts'

const ARCHIVE_TYPES = new Set(['multipart/related', 'message/rfc822', 'application/x-mimearchive'])
const MARKUP = /^(?:\xef\xbb\xbf)?\s*</

const isServedAsArchive = ({ url, status, headers }: Resource): boolean =>
  status === 200 &&
  (hasMhtmlExtension(url) || ARCHIVE_TYPES.has(parseContentType(headers.get('content-type')).mime ?? ''))

/** Unpacks the page from a saved file, such as MHTML. Any other resource keeps its content. */
export async function unpackIfSavedPage(opened: Resource, run: Run): Promise<Resource> {
  // A page fetched from the web keeps its own URL, even if it still has a "saved from" comment.
  const isLocal = opened.url.protocol === 'file:'
  if (run.fetcher && !isLocal && !isServedAsArchive(opened)) return opened
  const { start, resource } = await peek(opened, 1)
  if (!isLocal && MARKUP.test(toByteString(start.subarray(0, 32)))) return resource
  return (await import('./unpack.ts')).unpackSavedPage(resource, run)
}

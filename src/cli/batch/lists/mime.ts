import { parseContentType } from '../../../model/content-type.ts'
import { bytesOf, decodeWithoutBom, findRootPage } from '../../../readers/saved/mhtml.ts'
import { decodeBody, listLeafParts, parseMimePart } from '../../../readers/saved/mime.ts'
import { decodeText } from '../../../text/encodings/decode.ts'
import type { ListEntry } from './bookmark.ts'
import { type ListContext, listError, reportTruncation } from './context.ts'
import { linksInHtml } from './html.ts'
import { linksInProse } from './prose.ts'
import { splitLines } from './text.ts'

/** A message is decoded in memory. Its page comes first, so only images are lost beyond this. */
export const MAX_MESSAGE_BYTES: number = 64 * 1024 * 1024

/** Whether the text starts like a saved web page (MHTML) or a mail, which both encode their links. */
export function isMimeMessage(head: string): boolean {
  const text = head.trimStart()
  if (!/^[\w-]+:(?!\/\/)/.test(text)) return false
  const { headers, mime } = parseMimePart(text)
  return mime.startsWith('multipart/') || headers.has('mime-version') || headers.has('content-transfer-encoding')
}

/** Yields the links of the message's page, or else of its plain text. Frames and attachments are left out. */
export async function* linksInMessage(bytes: Uint8Array, list: ListContext): AsyncGenerator<string | ListEntry> {
  if (list.column) throw listError(list, `is not a table with a column "${list.column}". Remove --column`)
  const top = parseMimePart(decodeWithoutBom(bytes).trimStart())
  const parts = listLeafParts(top)
  const page = findRootPage(top, parts)
  const part = page ?? parts.find(({ mime }) => mime === 'text/plain' || mime === '')
  if (!part) throw listError(list, 'is a saved page or a mail, but holds neither HTML nor text. Save it again')
  if (part.isLast || (part === top && bytes.length >= MAX_MESSAGE_BYTES)) reportTruncation(list)
  const { charset } = parseContentType(part.headers.get('content-type'))
  const { text } = await decodeText(bytesOf(decodeBody(part)), charset)
  async function* chunks(): AsyncGenerator<string> {
    yield text
  }
  yield* page ? linksInHtml(chunks(), text, list) : linksInProse(splitLines(chunks()), false, list.onSkip)
}

import { sniffUnicodeEncoding } from '../../../text/encodings/labels.ts'
import { latin1, utf16 } from '../bytes/binary.ts'

// biome-ignore lint/suspicious/noControlCharactersInRegex: these characters mark a file as binary
const CONTROL_CHARACTER = /[\0-\x08\x0e-\x19\x1c-\x1f]/g
/** Text may contain a few stray control characters, but not in the first bytes, where a signature would be. */
const ALLOWED_CONTROLS = { from: 32, share: 0.02 }
/** Matches formats that are not plain text, although their first bytes may look like it. */
const NON_TEXT_SIGNATURE = /^(?:(?:\xef\xbb\xbf)?\s*%PDF-\d|%!PS|\{\\rtf|\xff\xd8\xff|\x89PNG|!<arch>)/

/** This runs before signature sniffing, because a note that starts with "BM" or "MZ" is not a bitmap or a program. */
export function isText(head: Uint8Array): boolean {
  const encoding = sniffUnicodeEncoding(head)
  const isUtf16 = encoding?.startsWith('utf-16')
  const text = isUtf16 ? utf16(head, encoding === 'utf-16le' ? 'le' : 'be') : latin1(head)
  const controls = [...text.matchAll(CONTROL_CHARACTER)]
  const isBinary =
    controls.length > text.length * ALLOWED_CONTROLS.share ||
    controls.some(({ index }) => index < ALLOWED_CONTROLS.from)
  return !isBinary && !NON_TEXT_SIGNATURE.test(text)
}

import { sniffUnicodeEncoding } from '../../../text/encodings/labels.ts'
import { latin1, utf16 } from '../bytes/binary.ts'

// biome-ignore lint/suspicious/noControlCharactersInRegex: the characters that no text holds
const CONTROL_CHARACTER = /[\0-\x08\x0e-\x19\x1c-\x1f]/g
/** A text may have a stray one, though not where a signature would be. */
const ALLOWED_CONTROLS = { from: 32, share: 0.02 }
/** Formats that can begin with nothing but text. */
const NON_TEXT_SIGNATURE = /^(?:(?:\xef\xbb\xbf)?\s*%PDF-\d|%!PS|\{\\rtf|\xff\xd8\xff|\x89PNG|!<arch>)/

/** Asked before any signature is looked for, since a note that begins with "BM" or "MZ" is no bitmap or program. */
export function isText(opening: Uint8Array): boolean {
  const encoding = sniffUnicodeEncoding(opening)
  const isUtf16 = encoding?.startsWith('utf-16')
  const text = isUtf16 ? utf16(opening, encoding === 'utf-16le' ? 'le' : 'be') : latin1(opening)
  const controls = [...text.matchAll(CONTROL_CHARACTER)]
  const isBinary =
    controls.length > text.length * ALLOWED_CONTROLS.share ||
    controls.some(({ index }) => index < ALLOWED_CONTROLS.from)
  return !isBinary && !NON_TEXT_SIGNATURE.test(text)
}

import { toByteString } from '../../../text/encodings/byte-strings.ts'
import { createCharsetDecoder } from '../../../text/encodings/labels.ts'
import { looksLikeUtf8 } from '../../../text/encodings/utf8.ts'

/** A DataView throws on a read past its end, which is how the readers detect most damage. */
export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length)

/** Decodes each byte as one character. */
export const latin1 = (bytes: Uint8Array, start = 0, end = bytes.length): string =>
  toByteString(bytes.subarray(start, end))

export const bytesOf = (byteString: string): Uint8Array => Uint8Array.from(byteString, (each) => each.charCodeAt(0))

export const utf8 = (bytes: Uint8Array): string => new TextDecoder().decode(bytes)

export const utf16 = (bytes: Uint8Array, order: 'le' | 'be'): string => new TextDecoder(`utf-16${order}`).decode(bytes)

export const bigEndian = (bytes: Uint8Array): number => bytes.reduce((sum, byte) => sum * 256 + byte, 0)

/** Decodes text from a format that prescribes ASCII or Latin-1, but in which programs often write UTF-8. */
export async function decodeUtf8OrLegacy(bytes: Uint8Array, legacyEncoding = 'windows-1252'): Promise<string> {
  // With a space appended, an incomplete UTF-8 sequence at the end counts as invalid.
  const padded = new Uint8Array(bytes.length + 1).fill(0x20)
  padded.set(bytes)
  return looksLikeUtf8(padded) ? utf8(bytes) : (await createCharsetDecoder(legacyEncoding)).decode(bytes)
}

import { toByteString } from '../../../text/encodings/byte-strings.ts'
import { createCharsetDecoder } from '../../../text/encodings/labels.ts'
import { looksLikeUtf8 } from '../../../text/encodings/utf8.ts'

/** Reading past its end throws, which is how a reader meets most damage. */
export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length)

/** One character for each byte. */
export const latin1 = (bytes: Uint8Array, start = 0, end = bytes.length): string =>
  toByteString(bytes.subarray(start, end))

export const bytesOf = (byteString: string): Uint8Array => Uint8Array.from(byteString, (each) => each.charCodeAt(0))

export const utf8 = (bytes: Uint8Array): string => new TextDecoder().decode(bytes)

export const utf16 = (bytes: Uint8Array, order: 'le' | 'be'): string => new TextDecoder(`utf-16${order}`).decode(bytes)

export const bigEndian = (bytes: Uint8Array): number => bytes.reduce((sum, byte) => sum * 256 + byte, 0)

/** Text in a format that prescribes ASCII or Latin-1, where programs write UTF-8 as often as not. */
export async function decodeUtf8OrLegacy(bytes: Uint8Array, legacyEncoding = 'windows-1252'): Promise<string> {
  // The added space shows up a last byte that only begins a UTF-8 character.
  const padded = new Uint8Array(bytes.length + 1).fill(0x20)
  padded.set(bytes)
  return looksLikeUtf8(padded) ? utf8(bytes) : (await createCharsetDecoder(legacyEncoding)).decode(bytes)
}

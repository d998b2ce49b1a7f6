import { DescryError } from '../../model/errors.ts'

export interface CharsetDecoder {
  decode(bytes?: Uint8Array, options?: { stream: boolean }): string
}

// Node's own decoder departs from the WHATWG Encoding Standard for windows-1252, EUC-KR and others. The replacement is
// loaded on first use, so UTF-8 pages do not pay for it.
const loadLegacyEncodings = (): Promise<typeof import('@exodus/bytes/encoding.js')> =>
  import('@exodus/bytes/encoding.js')

/** Returns the WHATWG name of the encoding with this label, or `undefined` if the label is unknown. */
export async function resolveEncoding(label: string | undefined): Promise<string | undefined> {
  if (!label) return undefined
  return /^utf-?8$/i.test(label) ? 'utf-8' : ((await loadLegacyEncodings()).normalizeEncoding(label) ?? undefined)
}

/** Resolves the caller's `charset` option, and throws if the label is unknown. */
export async function resolveCharsetOption(label: string): Promise<string> {
  const encoding = await resolveEncoding(label)
  if (encoding) return encoding
  const message = `The option "charset" names no known encoding: "${label}". Use a label such as windows-1252 or shift_jis.`
  throw new DescryError('invalid_option', message)
}

export async function createCharsetDecoder(encoding: string): Promise<CharsetDecoder> {
  if (encoding === 'utf-8') return new TextDecoder()
  // The standard maps encodings such as ISO-2022-KR to "replacement" and does not decode them, because their escape
  // sequences can hide markup.
  if (encoding === 'replacement') return { decode: () => '' }
  return new (await loadLegacyEncodings()).TextDecoder(encoding)
}

/** Detects an encoding from the first four bytes: a byte-order mark, or the zero bytes of UTF-16 without one. */
export function sniffUnicodeEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8'
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le'
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be'
  return undefined
}

/** The encoding that the WHATWG standard uses for the labels of Latin-1 and ASCII. */
export const WINDOWS_1252 = 'windows-1252'

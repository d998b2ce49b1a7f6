import { languageOf } from '../languages/index.ts'
import { toByteString } from './byte-strings.ts'
import { createCharsetDecoder, resolveEncoding, WINDOWS_1252 } from './labels.ts'
import { looksLikeUtf8 } from './utf8.ts'

const SAMPLE_BYTES = 32 * 1024

/** The stretches of text that hold bytes beyond ASCII. Markup would drown them in the detector's counts. */
function sampleNonAscii(bytes: Uint8Array): Uint8Array {
  const sample: number[] = []
  let start = 0
  let hasNonAscii = false
  for (let index = 0; index <= bytes.length && sample.length < SAMPLE_BYTES; index++) {
    const byte = bytes[index] ?? 0x0a
    hasNonAscii ||= byte > 0x7f
    if (byte !== 0x3c && byte !== 0x3e && byte !== 0x22 && byte !== 0x0a) continue
    if (hasNonAscii) sample.push(...bytes.subarray(start, Math.min(index, start + 4096)), 0x20)
    start = index + 1
    hasNonAscii = false
  }
  return Uint8Array.from(sample)
}

/** In a Latin script, letters beyond ASCII mostly stand alone. In any other, they stand in rows. */
function looksLatin(sample: Uint8Array): boolean {
  const isHigh = (index: number): boolean => (sample[index] ?? 0) > 0x7f
  const high = [...sample.keys()].filter(isHigh)
  return high.length > 0 && high.filter((index) => isHigh(index - 1) || isHigh(index + 1)).length < high.length / 2
}

/** A guess at the encoding of bytes that declare none. `lang` is the language that they declare, if any. */
export async function detectEncoding(bytes: Uint8Array, lang = ''): Promise<string> {
  if (looksLikeUtf8(bytes)) return 'utf-8'
  // Nothing but this encoding's escapes makes ASCII fail as UTF-8.
  if (bytes.every((byte) => byte < 0x80)) return 'iso-2022-jp'
  const sample = sampleNonAscii(bytes)
  const { analyse } = await import('chardet')
  const guesses: { encoding: string; confidence: number }[] = []
  for (const { name, confidence } of analyse(sample)) {
    const encoding = await resolveEncoding(name)
    if (!encoding || /^utf|replacement/.test(encoding)) continue
    if (!(await createCharsetDecoder(encoding)).decode(sample).includes('\ufffd'))
      guesses.push({ encoding, confidence })
  }

  const usual = languageOf(lang)?.legacyEncodings
  if (usual?.[0]) return guesses.find(({ encoding }) => usual.includes(encoding))?.encoding ?? usual[0]
  if (!looksLatin(sample)) return guesses.find(({ encoding }) => !isLatin(encoding))?.encoding ?? WINDOWS_1252
  const western = guesses.find(({ encoding }) => encoding === WINDOWS_1252)?.confidence ?? 0
  const best = guesses.find(({ encoding }) => isLatin(encoding))
  return best && best.confidence > western + 10 ? best.encoding : WINDOWS_1252
}

const isLatin = (encoding: string): boolean => /^(?:windows-125[024]|iso-8859-2)$/.test(encoding)

/** Unassigned in windows-1252, or a sign in the middle of a word. */
const NOT_WESTERN = /[\x81\x8d\x8f\x90\x9d]|(?:^|[a-z])[\xa1-\xa3\xa5\xaf\xb1\xb3\xb6\xb9\xbc\xbe\xbf][a-z]/i
/** No Western word has so many accents in a row. */
const NON_LATIN_WORD = /(?:(?![\xa0\x85\x95\x97\xb7])[\x80-\xff]){4}/g

/** The encoding of bytes that were said to be Latin-1, where they plainly are not. The page names `declared`. */
export async function detectMislabelledLatin1(
  bytes: Uint8Array,
  declared?: string,
  lang = '',
): Promise<string | undefined> {
  if (looksLikeUtf8(bytes) && /[^\0-\x7f\ufffd]/.test(new TextDecoder().decode(bytes))) return 'utf-8'
  const sample = sampleNonAscii(bytes)
  const text = toByteString(sample)
  const isNonLatin = !looksLatin(sample) && (text.match(NON_LATIN_WORD)?.length ?? 0) >= 2
  if (!declared || declared === 'utf-8' || declared === WINDOWS_1252)
    return isNonLatin ? detectEncoding(bytes, lang) : undefined
  if ((await createCharsetDecoder(declared)).decode(bytes, { stream: true }).includes('\ufffd')) return undefined
  const isUsual = languageOf(lang)?.legacyEncodings?.includes(declared)
  return isUsual || NOT_WESTERN.test(text) || !looksLatin(sample) ? declared : undefined
}

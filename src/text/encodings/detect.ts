import { languageOf } from '../languages/index.ts'
import { toByteString } from './byte-strings.ts'
import { createCharsetDecoder, resolveEncoding, WINDOWS_1252 } from './labels.ts'
import { looksLikeUtf8 } from './utf8.ts'

const SAMPLE_BYTES = 32 * 1024

/** Collects the runs of text that contain non-ASCII bytes. ASCII markup would swamp the detector's statistics. */
function sampleNonAscii(bytes: Uint8Array): Uint8Array {
  const sample: number[] = []
  let start = 0
  let hasNonAscii = false
  for (let index = 0; index <= bytes.length && sample.length < SAMPLE_BYTES; index++) {
    const byte = bytes[index] ?? 0x0a
    hasNonAscii ||= byte > 0x7f
    // A run ends at `<`, `>`, `"` or a line feed.
    if (byte !== 0x3c && byte !== 0x3e && byte !== 0x22 && byte !== 0x0a) continue
    if (hasNonAscii) sample.push(...bytes.subarray(start, Math.min(index, start + 4096)), 0x20)
    start = index + 1
    hasNonAscii = false
  }
  return Uint8Array.from(sample)
}

/** In the Latin script, non-ASCII letters mostly occur singly. In other scripts, they occur in runs. */
function looksLatin(sample: Uint8Array): boolean {
  const isHigh = (index: number): boolean => (sample[index] ?? 0) > 0x7f
  const high = [...sample.keys()].filter(isHigh)
  return high.length > 0 && high.filter((index) => isHigh(index - 1) || isHigh(index + 1)).length < high.length / 2
}

/** Guesses the encoding of bytes that do not declare one. `lang` is their declared language, if any. */
export async function detectEncoding(bytes: Uint8Array, lang = ''): Promise<string> {
  if (looksLikeUtf8(bytes)) return 'utf-8'
  // Pure ASCII fails the UTF-8 test only if it contains an ISO-2022-JP escape sequence.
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

/** A byte that windows-1252 leaves unassigned, or one that would put a symbol inside a word. */
const NOT_WESTERN = /[\x81\x8d\x8f\x90\x9d]|(?:^|[a-z])[\xa1-\xa3\xa5\xaf\xb1\xb3\xb6\xb9\xbc\xbe\xbf][a-z]/i
/** Four non-ASCII bytes in a row, other than common punctuation. No Western word has so many consecutive accents. */
const NON_LATIN_WORD = /(?:(?![\xa0\x85\x95\x97\xb7])[\x80-\xff]){4}/g

/**
 * Returns the real encoding of a page whose header says Latin-1, if the bytes clearly contradict the header. `declared`
 * is the encoding that the page itself names.
 */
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

import { decoderFor, encodingNamed } from './labels.ts'
import { readsAsUtf8 } from './utf8.ts'

const SAMPLE_BYTES = 32 * 1024
const WESTERN = 'windows-1252'

/** The encodings that each language was written in before UTF-8, the most usual first. */
const LEGACY_ENCODINGS: [RegExp, string[]][] = [
  [/^ja/, ['shift_jis', 'euc-jp']],
  [/^ko/, ['euc-kr']],
  [/^zh-(?:tw|hk|hant)/, ['big5', 'gb18030']],
  [/^zh/, ['gb18030', 'big5']],
  [/^(?:ru|uk|be|bg|mk|sr)\b/, ['windows-1251', 'koi8-r', 'iso-8859-5']],
  [/^(?:cs|sk|pl|hu|sl|hr|ro)\b/, ['windows-1250', 'iso-8859-2']],
  [/^el\b/, ['windows-1253', 'iso-8859-7']],
  [/^tr\b/, ['windows-1254']],
  [/^he\b/, ['windows-1255', 'iso-8859-8']],
  [/^(?:ar|fa)\b/, ['windows-1256', 'iso-8859-6']],
  [/^(?:et|lt|lv)\b/, ['windows-1257']],
  [/^th\b/, ['windows-874']],
  [/^vi\b/, ['windows-1258']],
  [/^(?:de|fr|es|pt|it|nl|da|sv|no|nb|fi|ca|is)\b/, [WESTERN]],
]

/** The stretches of text that hold bytes beyond ASCII. Markup would drown them in the detector's counts. */
function tellingBytes(bytes: Uint8Array): Uint8Array {
  const sample: number[] = []
  let start = 0
  let telling = false
  for (let index = 0; index <= bytes.length && sample.length < SAMPLE_BYTES; index++) {
    const byte = bytes[index] ?? 0x0a
    telling ||= byte > 0x7f
    if (byte !== 0x3c && byte !== 0x3e && byte !== 0x22 && byte !== 0x0a) continue
    if (telling) sample.push(...bytes.subarray(start, Math.min(index, start + 4096)), 0x20)
    start = index + 1
    telling = false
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
  if (readsAsUtf8(bytes)) return 'utf-8'
  // Nothing but this encoding's escapes makes ASCII fail as UTF-8.
  if (bytes.every((byte) => byte < 0x80)) return 'iso-2022-jp'
  const sample = tellingBytes(bytes)
  const { analyse } = await import('chardet')
  const guesses: { encoding: string; confidence: number }[] = []
  for (const { name, confidence } of analyse(sample)) {
    const encoding = await encodingNamed(name)
    if (!encoding || /^utf|replacement/.test(encoding)) continue
    if (!(await decoderFor(encoding)).decode(sample).includes('\ufffd')) guesses.push({ encoding, confidence })
  }

  const usual = LEGACY_ENCODINGS.find(([language]) => language.test(lang.toLowerCase()))?.[1]
  if (usual?.[0]) return guesses.find(({ encoding }) => usual.includes(encoding))?.encoding ?? usual[0]
  if (!looksLatin(sample)) return guesses.find(({ encoding }) => !isLatin(encoding))?.encoding ?? WESTERN
  const western = guesses.find(({ encoding }) => encoding === WESTERN)?.confidence ?? 0
  const best = guesses.find(({ encoding }) => isLatin(encoding))
  return best && best.confidence > western + 10 ? best.encoding : WESTERN
}

const isLatin = (encoding: string): boolean => /^(?:windows-125[024]|iso-8859-2)$/.test(encoding)

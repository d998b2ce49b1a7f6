import { languageOf } from '../languages/index.ts'
import { decoderFor, encodingNamed } from './labels.ts'
import { readsAsUtf8 } from './utf8.ts'

const SAMPLE_BYTES = 32 * 1024
const WESTERN = 'windows-1252'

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

  const usual = languageOf(lang)?.legacyEncodings
  if (usual?.[0]) return guesses.find(({ encoding }) => usual.includes(encoding))?.encoding ?? usual[0]
  if (!looksLatin(sample)) return guesses.find(({ encoding }) => !isLatin(encoding))?.encoding ?? WESTERN
  const western = guesses.find(({ encoding }) => encoding === WESTERN)?.confidence ?? 0
  const best = guesses.find(({ encoding }) => isLatin(encoding))
  return best && best.confidence > western + 10 ? best.encoding : WESTERN
}

const isLatin = (encoding: string): boolean => /^(?:windows-125[024]|iso-8859-2)$/.test(encoding)

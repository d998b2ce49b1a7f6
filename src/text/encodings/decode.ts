import { detectEncoding } from './detect.ts'
import { createCharsetDecoder, resolveEncoding, sniffUnicodeEncoding } from './labels.ts'

interface Decoded {
  text: string
  charset: string
  /** True for valid UTF-8 or UTF-16, which means that no legacy encoding was guessed and no character was lost. */
  isUnicode: boolean
}

/** Decodes a whole text. The encoding comes from its byte-order mark, or else from `label`, or else is detected. */
export async function decodeText(bytes: Uint8Array, label?: string): Promise<Decoded> {
  const charset = sniffUnicodeEncoding(bytes) ?? (await resolveEncoding(label)) ?? (await detectEncoding(bytes))
  const text = (await createCharsetDecoder(charset)).decode(bytes)
  return { text, charset, isUnicode: charset.startsWith('utf-') && !text.includes('\ufffd') }
}

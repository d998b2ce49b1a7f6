import { detectEncoding } from './detect.ts'
import { createCharsetDecoder, resolveEncoding, sniffUnicodeEncoding } from './labels.ts'

interface Decoded {
  text: string
  charset: string
  /** Sound UTF-8 or UTF-16, so that nothing was guessed or lost. */
  isUnicode: boolean
}

/** Decodes a whole text by its byte-order mark, else by `label`, else by its content. */
export async function decodeText(bytes: Uint8Array, label?: string): Promise<Decoded> {
  const charset = sniffUnicodeEncoding(bytes) ?? (await resolveEncoding(label)) ?? (await detectEncoding(bytes))
  const text = (await createCharsetDecoder(charset)).decode(bytes)
  return { text, charset, isUnicode: charset.startsWith('utf-') && !text.includes('\ufffd') }
}

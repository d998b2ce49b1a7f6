import { detectEncoding } from './detect.ts'
import { decoderFor, encodingNamed, encodingOfStart } from './labels.ts'

/** Decodes a whole text by its byte-order mark, else by `label`, else by its content. */
export async function decodeText(bytes: Uint8Array, label?: string): Promise<{ text: string; charset: string }> {
  const charset = encodingOfStart(bytes) ?? (await encodingNamed(label)) ?? (await detectEncoding(bytes))
  return { text: (await decoderFor(charset)).decode(bytes), charset }
}

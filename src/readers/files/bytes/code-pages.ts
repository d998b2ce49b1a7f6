import { createCharsetDecoder, resolveEncoding } from '../../../text/encodings/labels.ts'
import { decodeUtf8OrLegacy } from './binary.ts'

/** The code pages whose encoding is not named `windows-<number>`. */
const ENCODING_NAMES: Record<number, string> = {
  866: 'ibm866',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  1200: 'utf-16le',
  10000: 'macintosh',
  65001: 'utf-8',
}

/** Decodes text in a Windows code page. */
export async function decodeCodePage(bytes: Uint8Array, page: number): Promise<string> {
  const encoding = page === 1252 ? undefined : await resolveEncoding(ENCODING_NAMES[page] ?? `windows-${page}`)
  return encoding ? (await createCharsetDecoder(encoding)).decode(bytes) : decodeUtf8OrLegacy(bytes)
}

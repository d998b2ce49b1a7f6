import { createCharsetDecoder, resolveEncoding } from '../../../text/encodings/labels.ts'
import { bytesOf, decodeUtf8OrLegacy } from '../bytes/binary.ts'

const MAX_HEADER = 4096
const PARAMETER = /(?:^|;)\s*([\w*]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"?|([^;]*))/g
const EXTENDED = /^([\w-]*)'[\w-]*'(.*)$/
/** Matches an RFC 2047 encoded word. It is meant for email, but some servers use it here too. */
const ENCODED_WORD = /^=\?([\w-]+)\?(?:b\?((?:[a-z\d+/]{4})*(?:[a-z\d+/]{2}==|[a-z\d+/]{3}=)?)|q\?([^?]*))\?=$/i

const percentDecode = (text: string): string =>
  text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)))

/** Decodes a string that holds one byte in each character, as headers and percent-decoded URLs do. */
async function decodeByteString(byteString: string, label?: string): Promise<string> {
  const encoding = await resolveEncoding(label)
  return encoding
    ? (await createCharsetDecoder(encoding)).decode(bytesOf(byteString))
    : decodeUtf8OrLegacy(bytesOf(byteString))
}

async function decodeFilenameParameter(parameters: Map<string, string>): Promise<string> {
  const [, charset, extended] = EXTENDED.exec(parameters.get('filename*') ?? '') ?? []
  if (extended) return decodeByteString(percentDecode(extended), charset)
  const plain = parameters.get('filename') ?? ''
  const [, label, base64, quoted = ''] = ENCODED_WORD.exec(plain) ?? []
  if (!label) return decodeByteString(percentDecode(plain))
  return decodeByteString(
    base64 ? atob(base64) : percentDecode(quoted.replaceAll('_', ' ').replaceAll('=', '%')),
    label,
  )
}

/** Returns the file name in a `Content-Disposition` header (RFC 6266), without any directories. */
export async function fileNameFromDisposition(header: string | null): Promise<string | undefined> {
  const parameters = new Map<string, string>()
  for (const [, name = '', quoted, bare = ''] of header?.slice(0, MAX_HEADER).matchAll(PARAMETER) ?? [])
    parameters.set(name.toLowerCase(), quoted?.replace(/\\(["\\])/g, '$1') ?? bare.trim())
  return (await decodeFilenameParameter(parameters)).split(/[/\\]/).at(-1) || undefined
}

export async function fileNameFromPath({ pathname }: URL): Promise<string | undefined> {
  const last = pathname.split('/').findLast(Boolean)
  return last && decodeByteString(percentDecode(last))
}

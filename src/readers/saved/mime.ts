import { parseContentType } from '../../model/content-type.ts'

// This parses MIME (RFC 2045 and 2046) from strings that hold one byte in each character. Mail libraries do not suit
// MHTML, because they decode a part by its header alone and drop its Content-Location.

const MAX_HEADERS_LENGTH = 64 * 1024
const MAX_DEPTH = 3
const MAX_PARTS = 5000

export interface MimePart {
  /** Header names are in lower case. */
  headers: Map<string, string>
  mime: string
  /** The body is still in its transfer encoding. */
  body: string
  /** This is true if no boundary follows the part, which means that the file is truncated. */
  isLast?: boolean
}

export function parseMimePart(text: string): MimePart {
  const end = /^\r?\n|\r?\n\r?\n|\r\r/.exec(text.slice(0, MAX_HEADERS_LENGTH))
  const unfolded = text.slice(0, end?.index ?? MAX_HEADERS_LENGTH).replace(/(?:\r\n?|\n)[ \t]+/g, ' ')
  const headers = new Map<string, string>()
  for (const [, name = '', value = ''] of unfolded.matchAll(/^([\w-]+):(.*)/gm))
    headers.set(name.toLowerCase(), value.trim())
  const { mime = '' } = parseContentType(headers.get('content-type'))
  return { headers, mime, body: end ? text.slice(end.index + end[0].length) : '' }
}

export function parameterOf({ headers }: MimePart, name: 'boundary' | 'start'): string | undefined {
  const found = new RegExp(`; ?\\s{0,9}${name} ?= ?(?:"([^"]+)"|([^\\s;"]+))`, 'i').exec(
    headers.get('content-type') ?? '',
  )
  return found?.[1] ?? found?.[2]
}

/** Returns the parts that contain no other parts, in order. */
export function listLeafParts(whole: MimePart, depth = 0, leaves: MimePart[] = []): MimePart[] {
  const boundary = whole.mime.startsWith('multipart/') && depth < MAX_DEPTH && parameterOf(whole, 'boundary')
  if (!boundary) {
    leaves.push(whole)
    return leaves
  }
  const sections = whole.body.split(`--${boundary}`, MAX_PARTS)
  for (const [at, section] of sections.entries()) {
    if (at === 0) continue
    if (section.startsWith('--') || leaves.length >= MAX_PARTS) break
    // The line endings on both sides belong to the boundaries.
    const end = section.endsWith('\r\n') ? -2 : /[\r\n]/.test(section.slice(-1)) ? -1 : undefined
    const part = parseMimePart(section.slice(/^[ \t]*(?:\r\n?|\n)?/.exec(section)?.[0].length, end))
    listLeafParts({ ...part, isLast: at === sections.length - 1 }, depth + 1, leaves)
  }
  return leaves
}

export function decodeBody({ headers, body }: MimePart): string {
  const encoding = headers.get('content-transfer-encoding')?.toLowerCase()
  if (encoding === 'base64') {
    const digits = body.replace(/[^A-Za-z\d+/]+/g, '')
    // A truncated file may end with a single leftover digit, which `atob` would reject.
    return atob(digits.length % 4 === 1 ? digits.slice(0, -1) : digits)
  }
  if (encoding !== 'quoted-printable') return body
  // In UTF-16, Chromium writes the byte 0A as CRLF. The extra byte would misalign all the text after it.
  const lines = /^(?:=F[EF]){0,2}<?=00/.test(body) ? body.replaceAll('\r\n', '\n') : body
  return lines.replace(/=(?:([\da-f]{2})|[ \t]{0,76}(?:\r\n?|\n|$))/gi, (_, hex?: string) =>
    hex ? String.fromCharCode(Number.parseInt(hex, 16)) : '',
  )
}

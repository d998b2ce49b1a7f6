import { parseContentType } from '../../model/content-type.ts'

// MIME (RFC 2045, 2046) on strings of one character a byte. Libraries for mail decode a part by its header alone and
// drop its Content-Location, and a browser's archive needs the opposite of both.

const MAX_HEADERS_LENGTH = 64 * 1024
const MAX_DEPTH = 3
const MAX_PARTS = 5000

export interface MimePart {
  /** By lower-case name. */
  headers: Map<string, string>
  mime: string
  /** Still in its transfer encoding. */
  body: string
  /** No boundary follows it. */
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

/** The parts that hold no others, in order. */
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
    // One digit alone, where a file was cut, is no byte.
    return atob(digits.length % 4 === 1 ? digits.slice(0, -1) : digits)
  }
  if (encoding !== 'quoted-printable') return body
  // Chromium writes a byte 0A of UTF-16 as a line ending of two, which would put all that follows out of step.
  const lines = /^(?:=F[EF]){0,2}<?=00/.test(body) ? body.replaceAll('\r\n', '\n') : body
  return lines.replace(/=(?:([\da-f]{2})|[ \t]{0,76}(?:\r\n?|\n|$))/gi, (_, hex?: string) =>
    hex ? String.fromCharCode(Number.parseInt(hex, 16)) : '',
  )
}

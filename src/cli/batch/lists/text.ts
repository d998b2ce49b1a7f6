import { DescryError } from '../../../model/errors.ts'
import { detectEncoding } from '../../../text/encodings/detect.ts'
import { type CharsetDecoder, createCharsetDecoder, sniffUnicodeEncoding } from '../../../text/encodings/labels.ts'

const MAX_LINE_LENGTH = 1024 * 1024
/** The bytes needed, from the first non-ASCII one, to tell UTF-8 from a code page. Four hold any UTF-8 character. */
const MIN_DETECTION_BYTES = 4

const SIGNATURES: [start: string, what: string][] = [
  ['\xd0\xcf\x11\xe0', 'an old Excel or Word file, or has a password. Save it as .xlsx without a password, or as text'],
  ['mozLz40', "a compressed Firefox backup. In Firefox's Library, choose Import and Backup, then Backup"],
  ['%PDF-', 'a PDF. Save it as text'],
  ['{\\rtf', 'rich text. Save it as plain text'],
  ['%!PS', 'PostScript. Save it as text'],
  ['WARC/', 'a WARC archive. Export its list of URLs as text'],
  ['SQLite format 3', "an SQLite database. Export the links as text, or the browser's bookmarks as HTML"],
  // These two fold long lines and escape commas, which would silently change the links.
  ['BEGIN:VCALENDAR', 'an iCalendar file. Export it as CSV'],
  ['BEGIN:VCARD', 'a vCard file. Export it as CSV'],
  ['\x1f\x8b', 'compressed twice. Unpack it first'],
  ['\xff\xfe\0\0', 'in UTF-32. Save it as UTF-8'],
  ['\0\0\xfe\xff', 'in UTF-32. Save it as UTF-8'],
]

/** The first line of a mailbox names a sender and a date, and the first mail's headers follow it. */
const MAILBOX = /^From \S+ .*\d\d:\d\d.*\r?\n[\w-]+:/

async function nameOfUnreadable(bytes: Buffer): Promise<string | undefined> {
  const start = bytes.toString('latin1', 0, 512).replace(/^\xef\xbb\xbf/, '')
  const known = SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1]
  if (known) return known
  if (MAILBOX.test(start)) return 'a mailbox (mbox). Save each mail as an .eml file'
  if (sniffUnicodeEncoding(bytes) || !bytes.subarray(0, 512).some((byte) => byte < 9)) return undefined
  const type = await (await import('file-type/core')).fileTypeFromBuffer(bytes).catch(() => undefined)
  if (type) return `a .${type.ext} file (${type.mime}). Pass a list of links`
  return start.includes('\0') ? 'not text. Pass a list of links' : undefined
}

/**
 * Decodes a stream of text. Without a byte order mark, the encoding is detected when the first non-ASCII bytes arrive.
 */
export async function* decodeStream(source: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<string> {
  let decoder: CharsetDecoder | undefined
  let pending: Buffer = Buffer.alloc(0)
  let isStart = true
  const choose = async (): Promise<CharsetDecoder | undefined> => {
    const unreadable = isStart && (await nameOfUnreadable(pending))
    if (unreadable) throw new DescryError('invalid_option', `${name} is ${unreadable}.`)
    const marked = isStart ? sniffUnicodeEncoding(pending) : undefined
    isStart = false
    return marked || pending.some(isNonAscii)
      ? createCharsetDecoder(marked ?? (await detectEncoding(pending)))
      : undefined
  }
  for await (const chunk of source) {
    pending = Buffer.concat([pending, chunk])
    const detectFrom = decoder
      ? -1
      : isStart && pending.length < MIN_DETECTION_BYTES
        ? 0
        : pending.findIndex(isNonAscii)
    if (detectFrom >= 0 && pending.length - detectFrom < MIN_DETECTION_BYTES) continue
    decoder ??= await choose()
    yield decoder ? decoder.decode(pending, { stream: true }) : pending.toString('latin1')
    pending = Buffer.alloc(0)
  }
  decoder ??= await choose()
  yield decoder ? decoder.decode(pending) : pending.toString('latin1')
}

const isNonAscii = (byte: number): boolean => byte > 0x7f

/**
 * Splits text at any kind of line ending. A CRLF that spans two chunks yields an extra blank line. A line longer than
 * `MAX_LINE_LENGTH` is split after its last space or `{`.
 */
export async function* splitLines(text: AsyncIterable<string>): AsyncGenerator<string> {
  let rest = ''
  for await (const chunk of text) {
    let start = 0
    for (const { index, 0: ending } of chunk.matchAll(/\r\n|[\r\n\u0085\u2028\u2029]/g)) {
      yield rest + chunk.slice(start, index)
      rest = ''
      start = index + ending.length
    }
    rest += chunk.slice(start)
    if (rest.length <= MAX_LINE_LENGTH) continue
    const end = Math.max(rest.lastIndexOf(' '), rest.lastIndexOf('{')) + 1 || rest.length
    yield rest.slice(0, end)
    rest = rest.slice(end)
  }
  if (rest) yield rest
}

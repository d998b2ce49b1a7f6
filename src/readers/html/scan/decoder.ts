import { DescryError, messageOf } from '../../../model/errors.ts'
import type { Decode } from '../../../model/options/reading.ts'
import {
  type CharsetDecoder,
  createCharsetDecoder,
  resolveCharsetOption,
  resolveEncoding,
  sniffUnicodeEncoding,
  WINDOWS_1252,
} from '../../../text/encodings/labels.ts'
import { looksLikeUtf8 } from '../../../text/encodings/utf8.ts'
import { CharsetDeclarations, PRESCAN_BYTES } from './charset-declarations.ts'
import { PageSource } from './source.ts'

/** An undeclared page is taken as UTF-8 after this many valid bytes, counted from its first non-ASCII byte. */
const UTF8_SAMPLE_BYTES = 64 * 1024
/** A Latin-1 header is checked against the page after this many bytes, counted in the same way. */
const LATIN_SAMPLE_BYTES = 16 * 1024
/** This byte starts an ISO-2022-JP escape sequence, so it does not count as plain ASCII. */
const ESCAPE = 0x1b

const encoder = new TextEncoder()

function indexOfNonAscii(bytes: Uint8Array): number {
  for (let at = 0; at < bytes.length; at++) if ((bytes[at] as number) > 0x7f || bytes[at] === ESCAPE) return at
  return -1
}

export interface EncodingHints {
  /** The charset in the Content-Type header. */
  declaredCharset?: string
  charset?: string | Decode
  /** Editors re-encode a file without updating its meta tag, so a saved file's bytes can overrule that tag. */
  isSavedFile?: boolean
}

/**
 * Converts a page from any encoding to UTF-8, following HTML §13.2.3.2 ("Determining the character encoding").
 *
 * While the encoding is unknown, the leading ASCII is emitted at once and everything after it is buffered. The first
 * chunk must contain at least four bytes, or the whole page, so that a byte order mark can be detected.
 */
export class PageDecoder {
  readonly #emit: (piece: Uint8Array) => void
  readonly #headerLabel: string | undefined
  readonly #override: string | Decode | undefined
  readonly #isSavedFile: boolean
  #encoding: string | undefined
  #decoder: CharsetDecoder | undefined
  #declarations: CharsetDeclarations | undefined
  #offset = 0
  readonly #pending = new PageSource()
  #mayBeUtf8 = true
  /** Servers send Latin-1 as a default for any file, so that header is checked against the bytes. */
  #isLatinByHeader = false

  constructor(emit: (piece: Uint8Array) => void, { declaredCharset, charset, isSavedFile = false }: EncodingHints) {
    this.#emit = emit
    this.#headerLabel = declaredCharset
    this.#override = charset
    this.#isSavedFile = isSavedFile
  }

  /** The encoding of the part read so far. It is undefined if the caller's own function decodes the page. */
  get charset(): string | undefined {
    return typeof this.#override === 'function' ? undefined : (this.#encoding ?? 'utf-8')
  }

  async write(bytes: Uint8Array): Promise<void> {
    if (typeof this.#override === 'function') return this.#pending.append(bytes)
    let at = this.#encoding || this.#declarations ? 0 : await this.#begin(bytes, this.#override)
    // Steps end at fixed offsets, so that the decision does not depend on how the bytes arrive.
    while (this.#declarations && at < bytes.length) {
      const step = bytes.subarray(at, at + PRESCAN_BYTES - (this.#offset % PRESCAN_BYTES))
      at += step.length
      this.#prescan(step, this.#declarations)
      if (
        this.#isLatinByHeader &&
        this.#offset % PRESCAN_BYTES === 0 &&
        this.#pending.bytes.length >= LATIN_SAMPLE_BYTES
      )
        await this.#verifyLatinHeader(this.#declarations)
      if (this.#isSavedFile || this.#isLatinByHeader) continue
      const encoding =
        this.#declarations.labels.length > 0 ? await takeFirstEncoding(this.#declarations.labels) : undefined
      if (encoding ?? this.#isProvenUtf8()) await this.#useEncoding(encoding ?? 'utf-8')
    }
    if (at < bytes.length) this.#convert(bytes.subarray(at))
  }

  async end(): Promise<void> {
    if (typeof this.#override === 'function')
      return this.#emit(encoder.encode(runCustomDecoder(this.#override, this.#pending.bytes)))
    this.#declarations?.end()
    if (this.#declarations && this.#isLatinByHeader) await this.#verifyLatinHeader(this.#declarations)
    if (this.#declarations) {
      const { labels, xmlLabel = '', lang } = this.#declarations
      const pending = this.#pending.bytes
      const guess = async (): Promise<string> =>
        (await import('../../../text/encodings/detect.ts')).detectEncoding(pending, lang)
      const declared = await takeFirstEncoding([...labels, xmlLabel])
      const isUtf8 = looksLikeUtf8(pending)
      const isContradicted = this.#isSavedFile && pending.length > 0 && isUtf8 !== (declared === 'utf-8')
      await this.#useEncoding((isContradicted ? undefined : declared) ?? (isUtf8 ? 'utf-8' : await guess()))
    }
    if (this.#decoder) this.#emit(encoder.encode(this.#decoder.decode()))
  }

  /** Applies the `charset` option, a byte order mark or the header. Returns the number of bytes to skip. */
  async #begin(bytes: Uint8Array, override: string | undefined): Promise<number> {
    const sniffed = sniffUnicodeEncoding(bytes)
    const encoding = override
      ? await resolveCharsetOption(override)
      : (sniffed ?? (await resolveEncoding(this.#headerLabel)))
    this.#isLatinByHeader = !override && !sniffed && encoding === WINDOWS_1252
    if (encoding && !this.#isLatinByHeader) await this.#useEncoding(encoding)
    else this.#declarations = new CharsetDeclarations()
    return sniffed === 'utf-8' ? 3 : 0
  }

  #prescan(step: Uint8Array, declarations: CharsetDeclarations): void {
    declarations.write(step)
    const asciiEnd = this.#pending.bytes.length > 0 ? 0 : indexOfNonAscii(step)
    if (asciiEnd !== 0) this.#emit(asciiEnd < 0 ? step : step.subarray(0, asciiEnd))
    if (asciiEnd >= 0) this.#pending.append(step.subarray(asciiEnd))
    this.#offset += step.length
  }

  #isProvenUtf8(): boolean {
    if (this.#offset % PRESCAN_BYTES !== 0 || this.#pending.bytes.length < UTF8_SAMPLE_BYTES) return false
    this.#mayBeUtf8 &&= looksLikeUtf8(this.#pending.bytes)
    return this.#mayBeUtf8
  }

  async #verifyLatinHeader({ labels, xmlLabel = '', lang }: CharsetDeclarations): Promise<void> {
    const pending = this.#pending.bytes
    if (pending.length === 0) return this.#useEncoding(WINDOWS_1252)
    const declared = await takeFirstEncoding([...labels, xmlLabel])
    const { detectMislabelledLatin1 } = await import('../../../text/encodings/detect.ts')
    await this.#useEncoding((await detectMislabelledLatin1(pending, declared, lang)) ?? WINDOWS_1252)
  }

  async #useEncoding(encoding: string): Promise<void> {
    this.#encoding = encoding
    this.#declarations = undefined
    if (encoding !== 'utf-8') this.#decoder = await createCharsetDecoder(encoding)
    this.#convert(this.#pending.bytes)
  }

  #convert(bytes: Uint8Array): void {
    this.#emit(this.#decoder ? encoder.encode(this.#decoder.decode(bytes, { stream: true })) : bytes)
  }
}

/**
 * Returns the first known encoding among `labels`, and empties the list. A UTF-16 label is treated as UTF-8, because a
 * declaration that was readable as ASCII cannot be in UTF-16.
 */
async function takeFirstEncoding(labels: string[]): Promise<string | undefined> {
  for (const label of labels.splice(0)) {
    const encoding = await resolveEncoding(label)
    if (encoding === 'x-user-defined') return 'windows-1252'
    if (encoding) return encoding.startsWith('utf-16') ? 'utf-8' : encoding
  }
  return undefined
}

function runCustomDecoder(decode: Decode, bytes: Uint8Array): string {
  let text: unknown
  try {
    text = decode(bytes)
  } catch (cause) {
    throw new DescryError('invalid_option', `The function given as "charset" failed: ${messageOf(cause)}`, { cause })
  }
  if (typeof text === 'string') return text
  throw new DescryError('invalid_option', 'The function given as "charset" must return a string.')
}

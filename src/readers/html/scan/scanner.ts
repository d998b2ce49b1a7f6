import { RawTextScanner } from './raw-text.ts'
import { indexOfByte, PageSource } from './source.ts'
import { matchesAt, Tag } from './tag.ts'

export interface ScanHandler {
  /** Returns the element's name if its content is raw text. That content is then passed to `rawText`. */
  startTag(tag: Tag): string | undefined
  endTag(tag: Tag): void
  /** Receives all the text between two tags in one call. */
  text(start: number, end: number): void
  rawText(start: number, end: number): void
}

const LESS = 0x3c
const GREATER = 0x3e
const SLASH = 0x2f
const BANG = 0x21
const QUESTION = 0x3f
/**
 * An unfinished token is rescanned from its start when a chunk arrives. Beyond this length it is rescanned only after
 * it has grown by a quarter, which keeps the total time linear.
 */
const LONG_TOKEN = 16 * 1024

const isLetter = (byte: number): boolean => (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a

/**
 * Splits HTML into tags and text as the WHATWG tokenizer does (HTML §13.2.5), however the input is chunked.
 *
 * It is faster than a general tokenizer because it reports byte positions instead of strings, and skips over scripts
 * with a native byte search. docs/benchmarks.md has the measurements.
 */
export class Scanner {
  readonly #source: PageSource
  readonly #handler: ScanHandler
  readonly #tag: Tag
  #at = 0
  #retryAt = 0
  #rawText: RawTextScanner | undefined
  #stopped = false

  constructor(handler: ScanHandler, source = new PageSource()) {
    this.#handler = handler
    this.#source = source
    this.#tag = new Tag(source)
  }

  get stopped(): boolean {
    return this.#stopped
  }

  write(piece: Uint8Array): void {
    if (this.#stopped) return
    this.#source.append(piece)
    const { bytes } = this.#source
    if (bytes.length < this.#retryAt) return
    this.#scan(bytes, false)
    const unfinished = this.#rawText ? 0 : bytes.length - this.#at
    this.#retryAt = unfinished > LONG_TOKEN ? bytes.length + (unfinished >> 2) : 0
  }

  end(): void {
    this.#scan(this.#source.bytes, true)
  }

  /** Stops the scan after the current tag. */
  stop(): void {
    this.#stopped = true
  }

  #scan(bytes: Uint8Array, isLast: boolean): void {
    let at = this.#at
    while (!this.#stopped) {
      if (this.#rawText) {
        const end = this.#rawText.findEnd(bytes, isLast)
        if (end < 0) break
        this.#handler.rawText(this.#rawText.start, end)
        this.#rawText = undefined
        at = end
      }
      const markup = nextMarkup(bytes, at)
      const textEnd = markup < 0 && isLast ? bytes.length : markup
      if (textEnd > at) {
        this.#handler.text(at, textEnd)
        at = textEnd
      }
      const next = markup < 0 ? -1 : this.#readMarkup(bytes, markup)
      if (next < 0) break
      at = next
    }
    this.#at = at
  }

  /** Returns the position after the markup at `start`, or -1 if the markup is incomplete. */
  #readMarkup(bytes: Uint8Array, start: number): number {
    const tag = this.#tag
    const second = bytes[start + 1] as number
    if (isLetter(second)) {
      const end = tag.read(bytes, start + 1)
      const rawTextOf = end < 0 ? undefined : this.#handler.startTag(tag)
      if (rawTextOf) this.#rawText = new RawTextScanner(rawTextOf, end)
      return end
    }
    if (second === SLASH && start + 2 < bytes.length && isLetter(bytes[start + 2] as number)) {
      const end = tag.read(bytes, start + 2)
      if (end >= 0) this.#handler.endTag(tag)
      return end
    }
    const end = matchesAt(bytes, start + 1, '!--')
      ? commentEnd(bytes, start + 4)
      : indexOfByte(bytes, GREATER, start + 2)
    return end < 0 ? -1 : end + 1
  }
}

/** Finds the next `<` that starts a tag, a comment or a declaration. Any other `<` is text. */
function nextMarkup(bytes: Uint8Array, from: number): number {
  for (
    let at = indexOfByte(bytes, LESS, from);
    at >= 0 && at < bytes.length - 1;
    at = indexOfByte(bytes, LESS, at + 1)
  ) {
    const next = bytes[at + 1] as number
    if (isLetter(next) || next === SLASH || next === BANG || next === QUESTION) return at
  }
  return -1
}

/** Finds the `>` of `-->` or `--!>`. The opening dashes count, so `<!-->` is a complete comment. */
function commentEnd(bytes: Uint8Array, start: number): number {
  let at = indexOfByte(bytes, GREATER, start)
  while (at >= 0 && !matchesAt(bytes, at - 2, '--') && !(at - 3 >= start && matchesAt(bytes, at - 3, '--!')))
    at = indexOfByte(bytes, GREATER, at + 1)
  return at
}

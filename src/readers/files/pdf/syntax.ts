import { bytesOf } from '../bytes/binary.ts'
import { corruptError } from '../bytes/errors.ts'

export interface PdfReference {
  object: number
}

/** A PDF name is represented as a `string`, and a PDF string as bytes. */
export type PdfValue = number | string | Uint8Array | PdfReference | PdfValue[] | PdfDictionary | undefined
export type PdfDictionary = Map<string, PdfValue>

/** The value continues past the end of the bytes read so far. */
export class NeedMoreBytesError extends Error {}

const MAX_DEPTH = 32
const SPACE = /[\0\t\n\f\r ]+|%[^\r\n]*/y
const WORD = /[^\0\t\n\f\r ()<>[\]{}/%]*/y
const REST_OF_REFERENCE = /\s{1,9}\d{1,5}\s{1,9}R(?!\w)/y
const ESCAPE = /\\(?:([0-7]{1,3})|\r\n?|\n|(.))/gs
const ESCAPED: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' }

/** Parses PDF values from a string that holds one byte in each character. */
export class Lexer {
  readonly text: string
  at: number

  constructor(text: string, at = 0) {
    this.text = text
    this.at = at
  }

  /** Skips whitespace and comments, then consumes `token` if it is next. */
  consume(token: string): boolean {
    while (this.#match(SPACE));
    if (!this.text.startsWith(token, this.at)) return false
    this.at += token.length
    return true
  }

  value(depth = 0): PdfValue {
    if (depth > MAX_DEPTH) throw corruptError()
    if (this.consume('/')) return this.#match(WORD)
    if (this.consume('<<')) return this.#dictionary(depth)
    if (this.consume('(')) return this.#literal()
    if (this.consume('<')) return this.#hexadecimal()
    if (this.consume('[')) {
      const items: PdfValue[] = []
      while (!this.consume(']')) items.push(this.value(depth + 1))
      return items
    }
    const word = this.#match(WORD)
    if (this.at >= this.text.length) throw new NeedMoreBytesError()
    if (!word) throw corruptError()
    const number = Number(word)
    if (Number.isNaN(number)) return undefined
    return this.#match(REST_OF_REFERENCE) ? { object: number } : number
  }

  #match(pattern: RegExp): string {
    pattern.lastIndex = this.at
    const found = pattern.exec(this.text)?.[0] ?? ''
    this.at += found.length
    return found
  }

  #dictionary(depth: number): PdfDictionary {
    const entries: PdfDictionary = new Map()
    while (!this.consume('>>')) {
      if (this.at + 1 >= this.text.length) throw new NeedMoreBytesError()
      const key = this.value(depth + 1)
      if (typeof key === 'string') entries.set(key, this.value(depth + 1))
    }
    return entries
  }

  #literal(): Uint8Array {
    const start = this.at
    for (let open = 1; open > 0; this.at++) {
      const character = this.text[this.at]
      if (character === undefined) throw new NeedMoreBytesError()
      if (character === '\\') this.at++
      else open += character === '(' ? 1 : character === ')' ? -1 : 0
    }
    const replaceEscape = (_: string, octal?: string, other = ''): string =>
      octal ? String.fromCharCode(Number.parseInt(octal, 8)) : (ESCAPED[other] ?? other)
    return bytesOf(this.text.slice(start, this.at - 1).replace(ESCAPE, replaceEscape))
  }

  #hexadecimal(): Uint8Array {
    const end = this.text.indexOf('>', this.at)
    if (end < 0) throw new NeedMoreBytesError()
    const pairs = this.text.slice(this.at, end).replace(/\s/g, '').match(/..?/g) ?? []
    this.at = end + 1
    return Uint8Array.from(pairs, (pair) => Number.parseInt(pair.padEnd(2, '0'), 16))
  }
}

export const isReference = (value: PdfValue): value is PdfReference => typeof value === 'object' && 'object' in value

export const asNumber = (value: PdfValue): number | undefined => (typeof value === 'number' ? value : undefined)

import { MAX_URL_LENGTH } from '../../../text/links/parse.ts'

/** `broken` is a string that a line break cut short. Booleans and `null` produce no token. */
export type JsonToken = '{' | '}' | '[' | ']' | ':' | ',' | 'broken' | { text: string } | { digits: string }

/** This fits a URL written entirely in `\uXXXX` escapes. A longer string, such as a saved article, is discarded. */
const MAX_STRING_LENGTH = MAX_URL_LENGTH * 6

const MAX_DIGITS = 32

/** A streaming JSON tokenizer. Unlike a parser, it continues after a syntax error, which JSON Lines input needs. */
export class JsonTokenizer {
  #string: string | undefined
  #isEscaped = false
  #digits = ''
  /** The number of consecutive slashes outside a string. Two start a comment that runs to the end of the line. */
  #slashes = 0;

  *tokenize(chunk: string): Generator<JsonToken> {
    for (const char of chunk) {
      if (this.#slashes === 2) {
        if (char === '\n' || char === '\r') this.#slashes = 0
      } else if (this.#string === undefined) {
        this.#slashes = char === '/' ? this.#slashes + 1 : 0
        if (/[\d.]/.test(char)) this.#digits = (this.#digits + char).slice(0, MAX_DIGITS)
        else if (this.#digits) {
          yield { digits: this.#digits }
          this.#digits = ''
        }
        if (char === '"') this.#string = ''
        else if ('{}[]:,'.includes(char)) yield char as JsonToken
      } else if (char === '\n' || char === '\r' || (char === '"' && !this.#isEscaped)) {
        yield char === '"' ? { text: unescapeString(this.#string) } : 'broken'
        this.#string = undefined
        this.#isEscaped = false
      } else {
        this.#isEscaped = char === '\\' && !this.#isEscaped
        if (this.#string.length <= MAX_STRING_LENGTH) this.#string += char
      }
    }
  }
}

function unescapeString(raw: string): string {
  if (raw.length > MAX_STRING_LENGTH) return ''
  try {
    return raw.includes('\\') ? JSON.parse(`"${raw}"`) : raw
  } catch {
    return raw
  }
}

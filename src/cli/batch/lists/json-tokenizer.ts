import { MAX_URL_LENGTH } from '../../../text/links/parse.ts'

/** `broken` stands for a string that the end of a line has cut. Numbers and the like are passed over. */
export type JsonToken = '{' | '}' | '[' | ']' | ':' | ',' | 'broken' | { text: string }

/** Room for a link that is all escapes. A longer string, such as a saved article, is not kept. */
const MAX_STRING_LENGTH = MAX_URL_LENGTH * 6

/** Cuts JSON into tokens as it arrives. Unlike a parser, it goes on after a fault, as a list of JSON lines needs. */
export class JsonTokenizer {
  #string: string | undefined
  #isEscaped = false
  /** Of a `//`, which makes the rest of its line a comment. */
  #slashes = 0;

  *tokenize(chunk: string): Generator<JsonToken> {
    for (const char of chunk) {
      if (this.#slashes === 2) {
        if (char === '\n' || char === '\r') this.#slashes = 0
      } else if (this.#string === undefined) {
        this.#slashes = char === '/' ? this.#slashes + 1 : 0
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

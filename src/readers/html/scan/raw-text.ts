import { indexOfByte } from './source.ts'
import { endsName, matchesAt } from './tag.ts'

const LESS = 0x3c
const GREATER = 0x3e
const SLASH = 0x2f
const DASH = 0x2d

/**
 * Finds the end of a raw text element such as a script, a style or a title. It jumps from one `<` to the next instead
 * of reading every byte, and resumes where it stopped when more of the page arrives.
 */
export class RawTextScanner {
  readonly start: number
  readonly #name: string
  #at: number
  /**
   * In a script, `<!--` followed by `<script` makes the next `</script>` part of the text. These are the tokenizer's
   * "script data escaped" and "script data double escaped" states (HTML §13.2.5).
   */
  #escape: 'none' | 'comment' | 'nested' = 'none'

  constructor(name: string, start: number) {
    this.#name = name
    this.start = this.#at = start
  }

  /** Returns the position of the end tag, or -1 if it has not arrived yet. */
  findEnd(bytes: Uint8Array, isLast: boolean): number {
    // The search stops short of the end, because an end tag may be split across two chunks.
    const limit = isLast ? bytes.length : bytes.length - this.#name.length - 2
    let at = this.#at
    for (; at < limit; at++) {
      if (this.#escape === 'none') {
        const next = indexOfByte(bytes, LESS, at)
        at = next < 0 ? limit : next
        if (at >= limit) break
      }
      if (bytes[at] === LESS && this.#endsAt(bytes, at)) return at
      if (bytes[at] === GREATER && bytes[at - 1] === DASH && bytes[at - 2] === DASH) this.#escape = 'none'
    }
    this.#at = at
    return isLast ? bytes.length : -1
  }

  #endsAt(bytes: Uint8Array, at: number): boolean {
    if (bytes[at + 1] === SLASH) {
      if (!this.#isNamedAt(bytes, at + 2)) return false
      if (this.#escape !== 'nested') return true
      this.#escape = 'comment'
    } else if (this.#escape === 'comment') {
      if (this.#isNamedAt(bytes, at + 1)) this.#escape = 'nested'
    } else if (this.#escape === 'none' && this.#name === 'script' && matchesAt(bytes, at + 1, '!--')) {
      this.#escape = 'comment'
    }
    return false
  }

  #isNamedAt(bytes: Uint8Array, start: number): boolean {
    const end = start + this.#name.length
    return end < bytes.length && matchesAt(bytes, start, this.#name) && endsName(bytes[end] as number)
  }
}

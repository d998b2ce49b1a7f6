import { toByteString } from '../../text/encodings/byte-strings.ts'

const KIND = { ascii: 0x5, utf16: 0x6, dictionary: 0xd }
const TRAILER_LENGTH = 32
/** This count means that the real count follows the object's first byte. */
const LONG_COUNT = 0xf

/** Returns the string under `key` in a binary property list's root dictionary, or undefined if it is damaged. */
export function readBinaryPlistString(bytes: Uint8Array, key: string): string | undefined {
  // A read out of bounds gives NaN, which propagates to every offset derived from it.
  const numberAt = (at: number, length: number): number =>
    at >= 0 && at + length <= bytes.length
      ? bytes.subarray(at, at + length).reduce((sum, byte) => sum * 256 + byte, 0)
      : Number.NaN
  const trailer = bytes.length - TRAILER_LENGTH
  const [offsetLength, referenceLength] = [numberAt(trailer + 6, 1), numberAt(trailer + 7, 1)]
  const offsets = numberAt(trailer + 24, 8)
  if (!(offsetLength <= 8 && referenceLength <= 8)) return undefined

  function objectAt(reference: number): { kind: number; count: number; start: number } {
    const at = numberAt(offsets + reference * offsetLength, offsetLength)
    const [kind, count] = [numberAt(at, 1) >> 4, numberAt(at, 1) & 0xf]
    if (count !== LONG_COUNT) return { kind, count, start: at + 1 }
    const length = 1 << (numberAt(at + 1, 1) & 3)
    return { kind, count: numberAt(at + 2, length), start: at + 2 + length }
  }

  const top = objectAt(numberAt(trailer + 16, 8))
  const member = (index: number): ReturnType<typeof objectAt> =>
    objectAt(numberAt(top.start + index * referenceLength, referenceLength))
  function textOf({ kind, count, start }: ReturnType<typeof objectAt>): string | undefined {
    if (kind === KIND.ascii) return toByteString(bytes.subarray(start, start + count))
    return kind === KIND.utf16
      ? new TextDecoder('utf-16be').decode(bytes.subarray(start, start + count * 2))
      : undefined
  }

  if (top.kind !== KIND.dictionary || !(top.count <= bytes.length)) return undefined
  for (let index = 0; index < top.count; index++) {
    if (member(index).count === key.length && textOf(member(index)) === key) return textOf(member(top.count + index))
  }
  return undefined
}

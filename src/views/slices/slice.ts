import { DescryError } from '../../model/errors.ts'

/** A part of a text. Its positions count UTF-16 code units, as the offsets of `content.headings` do. */
export interface Slice {
  text: string
  offset: number
  /** Where the next slice starts. It is absent from the last slice. */
  nextOffset?: number
  totalLength: number
}

const FENCE = /^[ >]*(?:(?:[-*+]|\d+\.) +)?(`{3,}(?!.*`)|~{3,})(.*)/
const HEADING = /^#{1,6} /

/** Yields the start of each block. A blank line in fenced code starts none, and a heading stays with what follows it. */
function* blockStarts(markdown: string): Generator<number> {
  let fence: string | undefined
  let previous = { end: 0, isHeading: true }
  for (const { 0: line, index } of markdown.matchAll(/^.*\S.*/gm)) {
    const followsBlankLine = /\n.*\n/s.test(markdown.slice(previous.end, index))
    if (!fence && followsBlankLine && !previous.isHeading) yield index
    previous = { end: index + line.length, isHeading: !fence && HEADING.test(line) }
    const [, mark, rest] = FENCE.exec(line) ?? []
    if (!fence) fence = mark
    else if (mark?.startsWith(fence) && !rest?.trim()) fence = undefined
  }
}

/** Returns the last end of a block up to `limit`, unless that would waste half the slice on a block that must be cut anyway. */
function endOfBlock(markdown: string, start: number, limit: number): number | undefined {
  let [last, next] = [0, markdown.length]
  for (const at of blockStarts(markdown)) {
    if (at <= limit) last = at
    else {
      next = at
      break
    }
  }
  return last > start && (last >= (start + limit) / 2 || next - last <= limit - start) ? last : undefined
}

/** Prefers the end of a line, then of a sentence, then of a word, in the second half of the slice. */
function endWithinBlock(text: string, start: number, limit: number): number {
  const middle = Math.floor((start + limit) / 2)
  const half = text.slice(middle, limit)
  for (const marks of [['\n'], ['. ', '? ', '! ', '。'], [' ']]) {
    const length = Math.max(...marks.map((mark) => (half.includes(mark) ? half.lastIndexOf(mark) + mark.length : 0)))
    if (length > 0) return middle + length
  }
  if (!splitsCharacter(text, limit)) return limit
  return limit - 1 > start ? limit - 1 : limit + 1
}

const splitsCharacter = (text: string, at: number): boolean => (text.codePointAt(at - 1) ?? 0) > 0xffff

/** Returns at most `maxLength` characters from `offset`, ending between blocks if it can. The slices add up to the text. */
export function sliceText(text: string, offset = 0, maxLength = Infinity): Slice {
  const totalLength = text.length
  if (offset > 0 && offset >= totalLength) {
    const message = `There is no more content at ${offset}, because the content has only ${totalLength} characters.`
    throw new DescryError('invalid_option', message)
  }
  const start = splitsCharacter(text, offset) ? offset - 1 : offset
  const limit = start + maxLength
  const end =
    limit >= totalLength ? totalLength : (endOfBlock(text, start, limit) ?? endWithinBlock(text, start, limit))
  return { text: text.slice(start, end), offset: start, nextOffset: end < totalLength ? end : undefined, totalLength }
}

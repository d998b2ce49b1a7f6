import { DescryError } from '../../model/errors.ts'

/** A part of a text. Its positions count UTF-16 code units, as the offsets of `content.headings` do. */
export interface Slice {
  text: string
  offset: number
  /** Where the next slice starts. It is absent from the last slice. */
  nextOffset?: number
  totalLength: number
}

const FENCE = /^[ >]*(?:(?:[-*+]|\d+\.) +)?(`{3,}|~{3,})(.*)/gm
const HEADING = /^#{1,6} /

/** Returns the code fence that is open at the end of `lines`, given the one that was open before them. */
function fenceAfter(lines: string, before?: string): string | undefined {
  let open = before
  for (const [, mark = '', rest = ''] of lines.matchAll(FENCE)) {
    if (!open) open = rest.includes('`') ? undefined : mark
    else if (mark.startsWith(open) && !rest.trim()) open = undefined
  }
  return open
}

/** Yields the start of each later block. A blank line in code starts none, and a heading stays with what follows it. */
function* blockStarts(markdown: string, from: number): Generator<number> {
  const lineStart = markdown.lastIndexOf('\n', from) + 1
  const rest = markdown.slice(lineStart)
  let fence = fenceAfter(markdown.slice(0, lineStart))
  let previous = { end: 0, isHeading: true }
  for (const { 0: line, index } of rest.matchAll(/^.*\S.*/gm)) {
    const followsBlankLine = /\n.*\n/s.test(rest.slice(previous.end, index))
    if (!fence && followsBlankLine && !previous.isHeading) yield lineStart + index
    previous = { end: index + line.length, isHeading: !fence && HEADING.test(line) }
    fence = fenceAfter(line, fence)
  }
}

/** Returns the last end of a block up to `limit`, unless that would waste half the slice on a block that must be cut anyway. */
function endOfBlock(markdown: string, start: number, limit: number): number | undefined {
  let [last, next] = [0, markdown.length]
  for (const at of blockStarts(markdown, start)) {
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

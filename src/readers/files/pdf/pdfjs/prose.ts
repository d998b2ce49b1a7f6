import { ENDS_SENTENCE, mostCommon } from './lines.ts'
import type { PdfBlock } from './messages.ts'

const MAX_HEADING = 250
const HEADING_SIZE_RATIO = 1.12
/** A shorter block counts as a paragraph only if it ends like a sentence. */
const MIN_PARAGRAPH = 80
const MIN_SENTENCE = 12
const DOT_LEADER = /(?:\. ?){5}/
const NUMBERED_HEADING = /^\d+(?:\.\d+)*\.? /

const countOf = (text: string, kind: RegExp): number => text.match(kind)?.length ?? 0

/** Text in a font with no Unicode mapping comes out as symbols, which this rejects. */
export const isLegible = ({ text, size }: PdfBlock): boolean =>
  size > 0 && countOf(text, /[\p{L}\p{M}]/gu) > Math.max(1, text.length / 3) && !/[\p{Co}\ufffd]{2}/u.test(text)

function isProse({ text }: PdfBlock): boolean {
  const isSentence = text.length >= MIN_SENTENCE && ENDS_SENTENCE.test(text) && !NUMBERED_HEADING.test(text)
  // In a list of authors and their affiliations, most words are capitalised.
  const isNames = countOf(text, /(?:^|\s)[\p{Lu}\d]|@/gu) > countOf(text, /\S+/g) * 0.6 + 1
  return (isSentence || text.length >= MIN_PARAGRAPH) && !isNames && !DOT_LEADER.test(text)
}

export const isLarger = ({ text, size }: PdfBlock, bodySize: number): boolean =>
  size >= bodySize * HEADING_SIZE_RATIO && text.length <= MAX_HEADING

function findHeading(blocks: PdfBlock[]): PdfBlock | undefined {
  const [first] = blocks
  const prose = blocks.filter((block) => isProse(block) && (block !== first || ENDS_SENTENCE.test(block.text)))
  const bodySize = prose.length > 0 ? mostCommon(prose, 'size') : blocks.toSorted((a, b) => a.size - b.size)[0]?.size
  // A heading after the second long paragraph belongs to a section, and is not the title.
  const later = prose.filter(({ text }) => text.length > MAX_HEADING)[1]
  const candidates = later ? blocks.slice(0, blocks.indexOf(later)) : blocks
  const [largest] = candidates.filter((block) => isLarger(block, bodySize ?? 0)).sort((a, b) => b.size - a.size)
  if (largest || !first || first.text.length > MAX_HEADING / 2 || ENDS_SENTENCE.test(first.text)) return largest
  // If no text is larger, the title is a first line that stands alone or has a font of its own.
  const isRunningHead = first.size < (bodySize ?? 0)
  const standsOut = blocks.length === 1 || first.font !== mostCommon(blocks.slice(1), 'font') || blocks[1] === prose[0]
  return standsOut && !isRunningHead ? first : undefined
}

/** Finds the first page's heading and the first paragraph after it. */
export function findTitleAndDescription(page: PdfBlock[]): { title?: string; description?: string } {
  const blocks = page.filter(isLegible)
  const heading = findHeading(blocks)
  const paragraph = blocks.slice(heading ? blocks.indexOf(heading) + 1 : 0).find(isProse)
  return { title: heading?.text, description: paragraph?.text }
}

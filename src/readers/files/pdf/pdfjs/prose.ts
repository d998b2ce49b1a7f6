import type { MainContent } from '../../../../model/preview.ts'
import { markdownOfText } from '../../../content/markdown/escape.ts'
import { BlockWriter } from '../../../content/markdown/output.ts'
import { measureContent } from '../../../content/measure.ts'
import { ENDS_SENTENCE, mostCommon } from './layout.ts'
import type { PdfBlock } from './messages.ts'

const MAX_HEADING = 250
const HEADING_SIZE_RATIO = 1.12
/** A shorter block counts as a paragraph only if it ends like a sentence. */
const MIN_PARAGRAPH = 80
const MIN_SENTENCE = 12
const DOT_LEADER = /(?:\. ?){5}/
const NUMBERED_HEADING = /^\d+(?:\.\d+)*\.? /
const PAGE_NUMBER = /^[-–\s]*\d{1,4}(?: ?\/ ?\d{1,4})?[-–\s]*$/

const countOf = (text: string, kind: RegExp): number => text.match(kind)?.length ?? 0

/** Text in a font with no Unicode mapping comes out as symbols, which this rejects. */
const isLegible = ({ text, size }: PdfBlock): boolean =>
  size > 0 && countOf(text, /[\p{L}\p{M}]/gu) > Math.max(1, text.length / 3) && !/[\p{Co}\ufffd]{2}/u.test(text)

function isProse({ text }: PdfBlock): boolean {
  const isSentence = text.length >= MIN_SENTENCE && ENDS_SENTENCE.test(text) && !NUMBERED_HEADING.test(text)
  // In a list of authors and their affiliations, most words are capitalised.
  const isNames = countOf(text, /(?:^|\s)[\p{Lu}\d]|@/gu) > countOf(text, /\S+/g) * 0.6 + 1
  return (isSentence || text.length >= MIN_PARAGRAPH) && !isNames && !DOT_LEADER.test(text)
}

const isLarger = ({ text, size }: PdfBlock, bodySize: number): boolean =>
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

/** Removes page numbers, and the running headers and footers that repeat across pages. */
function withoutBoilerplate(pages: PdfBlock[][]): PdfBlock[] {
  const keyOf = ({ text, size }: PdfBlock): string => `${size} ${text.replace(/\d+/g, '')}`
  const edgesOf = (page: PdfBlock[]): PdfBlock[] =>
    page.filter(({ text }, index) => (index < 2 || index >= page.length - 2) && text.length < MIN_PARAGRAPH)
  const counts = new Map<string, number>()
  for (const key of pages.flatMap((page) => [...new Set(edgesOf(page).map(keyOf))]))
    counts.set(key, (counts.get(key) ?? 0) + 1)
  const bodySize = mostCommon(pages.flat(), 'size') ?? 0
  const isRepeated = (block: PdfBlock): boolean =>
    block.size < bodySize && (counts.get(keyOf(block)) ?? 0) >= Math.max(3, pages.length * 0.4)
  return pages.flatMap((page) => {
    const isNumber = (block: PdfBlock): boolean =>
      pages.length > 1 && (block === page[0] || block === page.at(-1)) && PAGE_NUMBER.test(block.text)
    const boilerplate = edgesOf(page).filter((block) => isNumber(block) || isRepeated(block))
    return page.filter((block) => !boilerplate.includes(block))
  })
}

/** Blocks in a larger font become headings, and the largest size becomes level 1. */
export function contentOfPages(pages: PdfBlock[][]): MainContent | undefined {
  const blocks = withoutBoilerplate(pages)
  if (blocks.length === 0) return undefined
  const bodySize = mostCommon(blocks, 'size') ?? 0
  const isHeading = (block: PdfBlock): boolean => isLarger(block, bodySize) && isLegible(block)
  const sizes = [...new Set(blocks.filter(isHeading).map(({ size }) => size))].sort((a, b) => b - a)
  const output = new BlockWriter()
  for (const block of blocks) {
    const level = isHeading(block) ? Math.min(sizes.indexOf(block.size) + 1, 4) : 0
    const line = markdownOfText(block.text)
    const markdown = level ? `${'#'.repeat(level)} ${line.replace(/(?<= )#+$/, '\\$&')}` : line
    output.add({ markdown, text: block.text }, level)
  }
  return measureContent(output.result)
}

import type { MainContent } from '../../../../model/preview.ts'
import { markdownOfText } from '../../../content/markdown/escape.ts'
import { BlockWriter } from '../../../content/markdown/output.ts'
import { measureContent } from '../../../content/measure.ts'
import { codeBlock, tableBlock } from '../../document/blocks.ts'
import { withoutBoilerplate } from './boilerplate.ts'
import { ENDS_SENTENCE, joinLines, mostCommon } from './lines.ts'
import { findListItems, type PdfListItem } from './lists.ts'
import type { PdfBlock } from './messages.ts'
import { isLarger, isLegible } from './prose.ts'

const MAX_LIST_DEPTH = 8
/** An item that is further right than this multiple of the font size is in the next column, and is not nested. */
const MAX_LIST_INDENT = 6

const continuesSentence = (last: PdfBlock, first: PdfBlock): boolean =>
  !last.kind &&
  !first.kind &&
  last.size === first.size &&
  /[\p{L},-]$/u.test(last.text.slice(-2)) &&
  /^\p{Ll}(?![.)])/u.test(first.text)

/** Joins the pages, and the two parts of a table or a sentence that a page break divides. */
function joinPages(pages: PdfBlock[][]): PdfBlock[] {
  // Each block's parts are joined once at the end. Joining at every page break would copy a long block over and over.
  const partsOfBlocks: [PdfBlock, ...PdfBlock[]][] = []
  for (const [first, ...rest] of pages) {
    const parts = partsOfBlocks.at(-1)
    const last = parts?.at(-1)
    const [above, below] = [parts?.[0].rows, first?.rows]
    const repeatsHeader = String(above?.[0]) === String(below?.[0])
    const fillsPage = (last?.bottom ?? 0) > 0.8
    if (first && above && below && above[0]?.length === below[0]?.length && (repeatsHeader || fillsPage))
      parts?.push({ ...first, rows: below.slice(repeatsHeader ? 1 : 0) })
    else if (last && first && continuesSentence(last, first)) parts?.push(first)
    else if (first) partsOfBlocks.push([first])
    for (const block of rest) partsOfBlocks.push([block])
  }
  return partsOfBlocks.map((parts) => {
    const [first] = parts
    if (parts.length === 1) return first
    return first.rows
      ? { ...first, rows: parts.flatMap(({ rows = [] }) => rows) }
      : { ...first, text: joinLines(parts) }
  })
}

/** Writes the list that starts at `start`, nested by indentation, and returns the index of the block after it. */
function writeList(
  blocks: PdfBlock[],
  start: number,
  items: Map<PdfBlock, PdfListItem>,
  output: BlockWriter,
  depth = 0,
): number {
  const { left, size } = blocks[start] as PdfBlock
  const itemAt = (index: number): PdfListItem | undefined => items.get(blocks[index] as PdfBlock)
  const indentAt = (index: number): number => ((blocks[index]?.left ?? 0) - left) / size
  const [bulleted, numbered] = [{}, {}]
  let at = start
  for (let item = itemAt(at); item && !(depth > 0 && indentAt(at) < -0.9); item = itemAt(at)) {
    const { mark, text } = item
    at++
    output.inItem(mark === '- ' ? bulleted : numbered, mark, () => {
      output.add({ markdown: markdownOfText(text), text })
      while (depth < MAX_LIST_DEPTH && itemAt(at) && indentAt(at) > 0.9 && indentAt(at) < MAX_LIST_INDENT)
        at = writeList(blocks, at, items, output, depth + 1)
    })
  }
  return at
}

/** Writes the pages as Markdown. Blocks in a larger font become headings, and the largest size becomes level 1. */
export function contentOfPages(pages: PdfBlock[][]): MainContent | undefined {
  const blocks = joinPages(withoutBoilerplate(pages))
  if (blocks.length === 0) return undefined
  const prose = blocks.filter(({ kind }) => !kind)
  // Tables and code are often set smaller than the text, but they may also be all the text that there is.
  const bodySize = mostCommon(prose.some(({ text }) => ENDS_SENTENCE.test(text)) ? prose : blocks, 'size') ?? 0
  const headings = new Set(prose.filter((block) => isLarger(block, bodySize) && isLegible(block)))
  const sizes = [...new Set([...headings].map(({ size }) => size))].sort((a, b) => b - a)
  const items = findListItems(blocks, headings)
  const output = new BlockWriter()
  for (let at = 0; at < blocks.length; ) {
    const block = blocks[at] as PdfBlock
    if (items.has(block)) {
      at = writeList(blocks, at, items, output)
      continue
    }
    const level = headings.has(block) ? Math.min(sizes.indexOf(block.size) + 1, 4) : 0
    if (block.kind) output.add(block.rows ? tableBlock(block.rows) : codeBlock(block.text))
    else {
      const line = markdownOfText(block.text)
      const markdown = level ? `${'#'.repeat(level)} ${line.replace(/(?<= )#+$/, '\\$&')}` : line
      output.add({ markdown, text: block.text }, level)
    }
    at++
  }
  return measureContent(output.result)
}

import type { PdfBlock } from './messages.ts'

export const BULLET = /^[•▪◦‣●○■□➢►\uf0b7\uf0a7\uf0d8\uf0fc]/
/** Matches a possible list marker. A line in the middle of a sentence can also start this way. */
export const DASH_OR_NUMBER = /^(?:[-–*o]|(\d{1,3})[.)]|(\(?(?:[a-z]|[ivx]{2,4})[.)]|\(\d{1,2}\)))\s/

export interface PdfListItem {
  /** The item's Markdown marker, with the space after it. */
  mark: string
  text: string
}

function parseItem({ text }: PdfBlock): PdfListItem | undefined {
  if (BULLET.test(text)) return { mark: '- ', text: text.slice(1).trim() }
  const [marker, number, label] = DASH_OR_NUMBER.exec(text) ?? []
  // Markdown has no lettered lists, so such a label stays in the text.
  return marker
    ? { mark: number ? `${Number(number)}. ` : '- ', text: label ? text : text.slice(marker.length) }
    : undefined
}

/** Browsers draw bullets as shapes, so their lists show only as indented paragraphs after a colon. */
function addUnmarkedItems(blocks: PdfBlock[], items: Map<PdfBlock, PdfListItem>): void {
  for (const [index, lead] of blocks.entries()) {
    if (!lead.text.endsWith(':') || lead.kind || items.has(lead)) continue
    const isIndented = (block: PdfBlock | undefined): boolean =>
      block?.size === lead.size &&
      !block.kind &&
      block.left - lead.left > lead.size &&
      block.left - lead.left < lead.size * 8
    let end = index + 1
    while (isIndented(blocks[end])) end++
    for (const block of end - index > 2 ? blocks.slice(index + 1, end) : [])
      if (!items.has(block)) items.set(block, { mark: '- ', text: block.text })
  }
}

/** Finds the paragraphs that are list items. A dash or a number counts only next to another item. */
export function findListItems(blocks: PdfBlock[], headings: Set<PdfBlock>): Map<PdfBlock, PdfListItem> {
  const parsed = blocks.map((block) => (block.kind || headings.has(block) ? undefined : parseItem(block)))
  const items = new Map<PdfBlock, PdfListItem>()
  for (const [index, block] of blocks.entries()) {
    const item = parsed[index]
    if (item?.text && (BULLET.test(block.text) || parsed[index - 1] || parsed[index + 1])) items.set(block, item)
  }
  addUnmarkedItems(blocks, items)
  return items
}

import { isCodeBlock } from '../elements/code.ts'
import { isQuotedPost } from '../elements/quotations.ts'
import { isDataTable, isTable } from '../elements/tables.ts'
import { Cue } from './cues.ts'
import { isBoilerplate, type Unit, type UnitKind } from './evidence.ts'
import { isContentMedia, keepFigure } from './figures.ts'
import type { ElementBox, Passage } from './passages.ts'
import type { Region } from './region.ts'
import type { Selection } from './selection.ts'

const LISTS = new Set(['ul', 'ol', 'dl'])
/** A longer list may be the page's layout. */
const MAX_LIST_PASSAGES = 400
/** An image may have a caption, a credit and a label. With more text, its box is a card or a section. */
const MAX_CAPTION_PASSAGES = 3

/** A unit of which the scorer chose this much is content, whatever else there is against it. */
const MIN_CHOSEN_SHARE = 0.2

/** A section's text may start after a few labels, such as a price or a rating. */
const MAX_SECTION_LEAD = 4

function kindOf(box: ElementBox, selection: Selection): UnitKind | undefined {
  const { element, count, images, from, to } = box
  if (box.isMedia) return element.name === 'blockquote' ? 'quotation' : 'figure'
  if (count > 0 && isCodeBlock(element)) return 'code'
  if (!element.isBlock) return undefined
  if (isTable(element)) return isDataTable(element) ? 'table' : undefined
  if (element.name === 'blockquote' || isQuotedPost(element)) return 'quotation'
  const hasHeading = (): boolean => selection.page.passages.slice(from, to).some(({ level }) => level > 0)
  // A list of cards or of sections lays out the page, and each of them is judged alone.
  if (LISTS.has(element.name)) return count > 0 && count <= MAX_LIST_PASSAGES && !hasHeading() ? 'list' : undefined
  const holdsUnit = (): boolean =>
    element.find(({ name }) => name === 'pre' || name === 'table' || name === 'blockquote') !== undefined
  if (element.name === 'figure') return holdsUnit() ? undefined : 'figure'
  const isCaptioned =
    images > 0 && count > 0 && count <= MAX_CAPTION_PASSAGES && (selection.keptIn(box) === 0 || box.cues & Cue.caption)
  return isCaptioned && element.name !== 'p' && !hasHeading() && !holdsUnit() && box.length < 500 ? 'figure' : undefined
}

/** Splits the region into units, in document order. */
function findUnits(selection: Selection, region: Region): Unit[] {
  const { boxes, passages } = selection.page
  const units: Unit[] = []
  let next = 0
  const addParagraphsUpTo = (end: number): void => {
    for (; next < end; next++) {
      const { block: box, level, box: inner } = passages[next] as Passage
      const unit: Unit = { kind: level > 0 ? 'heading' : 'paragraph', box, from: next, to: next + 1 }
      if (!selection.isExcluded(inner) && (region.surrounds(unit) || region.overlaps(box))) units.push(unit)
    }
  }
  next = Math.min(region.opening.from, region.from)
  for (let at = 1; at < boxes.length; at++) {
    const box = boxes[at] as ElementBox
    const isOutside =
      selection.isExcluded(box) || (!region.overlaps(box) && !box.holds(region.opening) && !box.holds(region.closing))
    const kind = isOutside ? undefined : kindOf(box, selection)
    if (kind) {
      addParagraphsUpTo(box.from)
      units.push({ kind, box, from: box.from, to: box.to })
      next = Math.max(next, box.to)
    }
    if (kind || isOutside) at = box.end - 1
  }
  addParagraphsUpTo(Math.max(region.closing.to, region.to))
  return units
}

/** Decides each unit of the region. A unit is kept unless there is evidence against it. */
export function chooseUnits(selection: Selection, region: Region): void {
  const { page, kept } = selection
  const units = findUnits(selection, region)
  for (const unit of units) {
    const { kind, box } = unit
    const chosen = selection.keptIn(unit)
    const isChosen = kind === 'paragraph' || kind === 'heading' ? chosen > 0 : chosen > box.length * MIN_CHOSEN_SHARE
    const isKept = isChosen || !isBoilerplate(unit, selection, region)
    if (!isKept) kept.fill(false, unit.from, unit.to)
    else if (kind === 'figure') keepFigure(box, selection)
    else {
      selection.keep(unit)
      if (kind === 'paragraph' || kind === 'heading') continue
      for (const inner of page.boxes.slice(box.index, box.end))
        if (isContentMedia(inner, selection)) selection.keptMedia.add(inner)
    }
  }
  keepHeadings(units, selection, region)
}

/** A heading goes with its section. It is kept if what follows it is, and is not left alone at the edge of the region. */
function keepHeadings(units: readonly Unit[], selection: Selection, region: Region): void {
  const { page, kept } = selection
  for (const unit of units.toReversed()) {
    if (unit.kind !== 'heading' || selection.keptIn(unit) > 0) continue
    const { traits, index, block, linkShare } = page.passages[unit.from] as Passage
    const opening = page.passages.slice(unit.to, unit.to + MAX_SECTION_LEAD)
    const next = opening.find((passage) => kept[passage.index] || passage.level > 0)
    const isDirect = next?.index === unit.to
    // The text after a box of teasers is not the section of that box's heading.
    const isInOwnBox = next && !isDirect && (!page.groupOf(block).contains(next) || next.level > 0)
    const isDoubtful =
      traits.isRelatedHeading || traits.isInterfaceText || (linkShare > 0.5 && page.traits.mayBeArticle)
    const hasSection =
      next !== undefined &&
      kept[next.index] === true &&
      !isInOwnBox &&
      (!isDoubtful || (isDirect && block.parent?.contains(next) === true))
    const isAmidCards = kept[index] === true && region.surrounds(unit) && !page.traits.mayBeArticle && !isDoubtful
    kept[index] =
      isAmidCards || (hasSection && !traits.isCommentsHeading && (kept[index] || index > (page.headline?.index ?? 0)))
  }
}

import { Attribute } from '../../html/scan/names.ts'
import { isInSentence } from '../elements/headings.ts'
import { sourceOf, stemOf } from '../elements/image-sources.ts'
import { isImage, standsForText } from '../elements/images.ts'
import { playerSource } from '../elements/players.ts'
import type { TreeElement } from '../tree/nodes.ts'
import { Cue, Mark } from './cues.ts'
import { commonAncestor, type ElementBox, type Passage } from './passages.ts'
import type { Region } from './region.ts'
import type { Selection } from './selection.ts'

const SMALLEST_SIDE = 60
const SMALLEST_LEAD_WIDTH = 250
/** The lead image may be this many passages above the text, with a byline and a share bar between them. */
const MAX_LEAD_DISTANCE = 30
const DECORATION = /(?:^|[\s/_.-])(?:g?r?avatars?|icons?|logos?|badges?|sprite|headshot|button)(?:[\s/_.-]|$)/i
const NOT_LEAD_CUES =
  Cue.byline | Cue.member | Cue.advert | Cue.related | Cue.navigation | Cue.sidebar | Cue.callToAction
const CAPTION_LABEL =
  /^(?:image|photo|enlarge|expand|zoom|view (?:full|larger)\b.*|(?:hide|toggle|show) caption|\d+ ?(?:of|\/) ?\d+)$/i

const ICON_TEXT = /^(?:[\w-]+ ){0,2}icon$/i
const CAPTION_CLASS = /caption|credit|copyright|legend|bildunterschrift/i
const CREDIT =
  /(?:^|[(|.] ?)(?:(?:photo(?:graph)?|foto|image|picture|bild|illustration)s?(?: credits?| source)?(?: ?:| by | courtesy )|credit:|©)|getty images|shutterstock|istock|unsplash|\bAP Photo/i
const MAX_CREDITED_CAPTION = 250
const MAX_IMAGE_WRAPPERS = 5

const sideOf = (image: TreeElement, side: number): number =>
  Number(image.attribute(side)?.replace('px', '') || Number.NaN)

/** Whether a small image stands between two words of a sentence, as a Greek letter or a short formula does. */
const isSymbol = (image: TreeElement): boolean =>
  isInSentence(image) && !DECORATION.test(`${image.classes} ${sourceOf(image)}`)

/** Whether a box is an image or a player that could be content, and not an icon, an avatar or a tracking pixel. */
export function isContentMedia(box: ElementBox, selection: Selection): boolean {
  const { element } = box
  if (!box.isMedia || selection.isExcluded(box)) return false
  if (!isImage(element)) return element.name === 'blockquote' || playerSource(element) !== undefined
  if (standsForText(element)) return true
  const width = sideOf(element, Attribute.width)
  // A responsive image may state its width and leave its height at zero.
  const height =
    sideOf(element, Attribute.height) || (width > SMALLEST_LEAD_WIDTH ? Number.NaN : sideOf(element, Attribute.height))
  // A low, wide image in a sentence or a cell is a formula or a word.
  const isWord =
    height > 8 &&
    width > height * 1.5 &&
    /^(?:p|li|td)$/.test(box.parent?.element.name ?? '') &&
    box.parent?.count === 1
  if (width < SMALLEST_SIDE || height < SMALLEST_SIDE) return isWord || (height > 8 && isSymbol(element))
  const isSmallOrUnsized = !(width > 200)
  // In a sentence, an icon may be the button that a manual tells the reader to press.
  if (isSmallOrUnsized && ICON_TEXT.test(element.attribute(Attribute.alt) ?? '')) return isInSentence(element)
  return !(
    isSmallOrUnsized &&
    DECORATION.test(element.classes) &&
    (width <= 200 || DECORATION.test(sourceOf(element) ?? '') || box.cues & Cue.member)
  )
}

/** Keeps the images and players in a box, with their captions. */
export function keepFigure(figure: ElementBox, selection: Selection): void {
  const { page, kept, keptMedia } = selection
  const media = page.boxes.slice(figure.index, figure.end).filter((box) => isContentMedia(box, selection))
  for (const box of media) keptMedia.add(box)
  const passages = page.passages.slice(figure.from, figure.to)
  const captionOf = ({ box }: Passage): TreeElement | undefined => {
    for (let around: ElementBox | undefined = box; around && around !== figure; around = around.parent)
      if (around.element.name === 'figcaption' || around.element.classContains('caption')) return around.element
    return undefined
  }
  const hasMarkedCaption = passages.some(captionOf)
  for (const passage of passages) {
    const { index, block, box, text } = passage
    const isLabel =
      CAPTION_LABEL.test(text) ||
      selection.isExcluded(box) ||
      ((page.contexts[index]?.seenBefore ?? 0) > 0 &&
        passages.some((other) => other.index < index && other.text === text))
    const isCaption = captionOf(passage) !== undefined
    const isPlain =
      !hasMarkedCaption && passage.linkShare < 0.5 && !passage.traits.isInterfaceText && passage.length > 12
    if (isLabel) kept[index] = false
    else if (media.length > 0 && (isCaption || isPlain)) kept[index] = true
    if (
      (isCaption || (isPlain && selection.keptIn(figure) === 0)) &&
      media.length > 0 &&
      block !== figure &&
      block.images === 0 &&
      !block.element.closest(({ name }) => name === 'figcaption', 4)
    )
      block.element.isCaption = true
  }
}

/** Marks the captions and credits that the scorer took for paragraphs, because no `<figure>` ties them to their image. */
export function markLooseCaptions({ page, kept, keptMedia }: Selection): void {
  for (const image of keptMedia) {
    for (const { index, block, text, level } of page.passages.slice(image.from, image.from + 2)) {
      const isOwnBlock = block.count === 1 && block.images === 0 && level === 0 && block.index > image.index
      if (!isOwnBlock || image.depth - commonAncestor(image, block).depth > MAX_IMAGE_WRAPPERS) break
      if (!kept[index]) continue
      const isNamed = block.element.closest(
        (around) => CAPTION_CLASS.test(around.classes),
        block.parent?.count === 1 ? 1 : 0,
      )
      if (!isNamed && !(text.length < MAX_CREDITED_CAPTION && CREDIT.test(text))) break
      if (!block.element.closest((around) => around.name === 'figcaption' || around.isCaption, 4))
        block.element.isCaption = true
    }
  }
}

function figureAround(image: ElementBox, headline: Passage | undefined): ElementBox {
  let figure = image
  for (
    let box = image.parent;
    box && box.count <= 4 && box.images <= 3 && !(headline && box.contains(headline));
    box = box.parent
  ) {
    if (box.element.name === 'figure') return box
    const isCaptioned = box.element.find((inner) => inner.name === 'figcaption' || inner.classContains('caption'), 3)
    if (isCaptioned && figure === image) figure = box
  }
  return figure
}

/** Keeps the picture above the text. It must be the page's declared image, or a large one next to the headline. */
export function keepLeadImage(selection: Selection, region: Region): void {
  const { boxes, headline, traits } = selection.page
  const declared = traits.image && stemOf(traits.image)
  const stemIn = ({ element }: ElementBox): string => stemOf(sourceOf(element) ?? '')
  if (declared && [...selection.keptMedia].slice(0, 3).some((box) => stemIn(box) === declared)) return
  const first = selection.page.passages[region.from] as Passage
  const article = headline && headline.index <= region.from ? commonAncestor(headline.block, first.block) : undefined
  const above = boxes
    .slice(0, first.block.index)
    .filter(
      (box) =>
        box.images === 1 &&
        box.isMedia &&
        box.from >= region.from - MAX_LEAD_DISTANCE &&
        isContentMedia(box, selection),
    )
  const isLead = (box: ElementBox): boolean => {
    const { cues, marks } = selection.branchOf(box)
    const source = sourceOf(box.element)
    if (
      !source ||
      marks & (Mark.nav | Mark.aside | Mark.footer) ||
      cues & NOT_LEAD_CUES ||
      DECORATION.test(`${source} ${box.element.classes}`)
    )
      return false
    const isBesideHeadline =
      headline &&
      (box.from > headline.index ||
        (box.from >= headline.index - 3 && article?.parent && (article.holds(box) || marks & Mark.figure)))
    const opensText = marks & Mark.figure && box.from >= region.from - 3
    return (
      Boolean(isBesideHeadline || opensText) &&
      !(sideOf(box.element, Attribute.width) < SMALLEST_LEAD_WIDTH) &&
      !/\.svg\b/.test(source)
    )
  }
  const lead = above.findLast((box) => stemIn(box) === declared && !DECORATION.test(declared)) ?? above.find(isLead)
  if (lead) keepFigure(figureAround(lead, headline), selection)
}

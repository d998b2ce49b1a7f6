import { Attribute, hashOf } from '../../html/scan/names.ts'
import { readInlineNote } from '../elements/footnotes/inline.ts'
import { isImage } from '../elements/images.ts'
import { isNamed, type TreeElement } from '../tree/nodes.ts'
import { Cue, type ElementSignals, Mark } from './cues.ts'

const LABELLED_BY = hashOf('aria-labelledby')
const UNSEEN = Mark.hidden | Mark.hiddenByClass
/** Matches a heading's permalink, and MediaWiki's link to edit a section. */
const PERMALINK = /^(?:[\s#¶§🔗]|\ufe0f)+$|^\s*\[\s*edit/u
/** A class such as `tooltip` may name the word that opens the card, so only the card's own classes are listed. */
const HOVER_CARD =
  /(?:tool-?tip|popover|pop-?up|hover|rollover)[\w-]{0,10}?(?:content|text|body|inner|box|card|block)(?![\w-]*(?:trigger|link))/i
const FOLD = /accordion|collaps|toggle|spoiler|answer|tab-?(?:pane|content)|(?:read|show)-?more/i

const MAX_TITLE_LENGTH = 160
const isOpener = isNamed('button', 'h2', 'h3', 'h4', 'h5', 'dt', 'label')

/** Whether an element is shown only while the pointer is over a word. */
function isHoverCard(element: TreeElement, cues: number): boolean {
  if (!(cues & Cue.overlay) && !(cues & (Cue.teaser | Cue.body) && element.classContains('hover'))) return false
  return (
    element.attribute(Attribute.role) === 'tooltip' ||
    (HOVER_CARD.test(element.classes) && !element.isBlock && element.sibling(-1) !== undefined)
  )
}

/** Whether an inline element is hidden from the reader, or is a control that is not part of the sentence. */
export function isInlineNoise(
  element: TreeElement,
  { cues, marks }: ElementSignals,
  isInCode: boolean,
  isInHeading: boolean,
): boolean {
  if (isHoverCard(element, cues)) return !element.closest((around) => readInlineNote(around) !== undefined, 1)
  const isUnseen =
    marks & UNSEEN || (marks & Mark.button && isInCode) || (cues & Cue.overlay && marks & Mark.ariaHidden)
  const mayBePermalink = isInHeading
    ? element.name === 'a' || element.name === 'span'
    : element.parent?.name === 'dt' && element.name === 'a'
  if ((!isUnseen && !mayBePermalink) || (element.isBlock && !isInCode)) return false
  if (isImage(element)) return (marks & Mark.hidden) !== 0
  if (element.find((inner) => inner.isBlock || isImage(inner), 4)) return false
  if (isUnseen) return !readInlineNote(element) && !FOLD.test(element.classes)
  return element.nodes.length < 6 && PERMALINK.test(element.text)
}

/** Whether a block's only sibling is a short title before it, which is how a fold is built without any telling name. */
function hasOwnTitle(block: TreeElement): boolean {
  const title = block.name === 'p' || block.sibling(1) ? undefined : block.siblingElement(-1)
  if (!title || title.name === 'h1' || title.sibling(-1) || !title.shortText(MAX_TITLE_LENGTH)) return false
  return isOpener(title) || title.find(isOpener, 3) !== undefined || /title|head|question/i.test(title.classes)
}

/** Whether a block is hidden, and is not a fold or a tab that the reader can open. */
export function isHiddenBlock({ element, marks }: ElementSignals & { element: TreeElement }): boolean {
  if (!(marks & UNSEEN) || element.classContains('noprint')) return false
  if (element.attribute(Attribute.hidden) === 'until-found') return false
  const isPanel = (around: TreeElement): boolean =>
    around.attribute(Attribute.role) === 'tabpanel' || FOLD.test(around.classes) || around.classContains('faq')
  const isLabelled =
    element.attribute(LABELLED_BY) !== undefined && !/dialog/.test(element.attribute(Attribute.role) ?? '')
  return !isLabelled && !element.closest((around) => isPanel(around) || hasOwnTitle(around), 2)
}

import { collapseWhitespace } from '../../../text/clean.ts'
import { Attribute } from '../../html/scan/names.ts'
import type { ValueCache } from '../../html/scan/value-cache.ts'
import { readFormula } from '../elements/formulas.ts'
import { restoreImage } from '../elements/image-sources.ts'
import { isImage } from '../elements/images.ts'
import { isPlayer } from '../elements/players.ts'
import { isQuotedPost } from '../elements/quotations.ts'
import { isElement, isHeading, type TreeElement, type TreeNode } from '../tree/nodes.ts'
import { createCueCache, type ElementSignals, readSignals } from './cues.ts'
import { isInlineNoise } from './hidden.ts'
import { lengthInLatin, TextTraits } from './text-traits.ts'

const NOT_PLAIN = /[^ -~]| {2}/

/** An element, with the totals of the passages that are entirely inside it. */
export class ElementBox {
  readonly element: TreeElement
  readonly parent: ElementBox | undefined
  readonly depth: number
  readonly cues: number
  readonly marks: number
  readonly shape: number
  /** A hash of the shapes on the path from the root to this box. */
  readonly path: number
  /** The indexes of its first passage and of the one after its last. They are exact only for a block. */
  from: number
  to: number
  /** The box's index in document order. */
  readonly index: number
  /** The index after that of its last descendant. */
  end = 0
  /** Whether it is an image, a player or an embedded post, which can be content without any text. */
  isMedia = false
  count = 0
  length = 0
  linkLength = 0
  prose = 0
  images = 0
  fields = 0

  constructor(
    element: TreeElement,
    { cues, marks, shape }: ElementSignals,
    parent: ElementBox | undefined,
    index: number,
    from: number,
  ) {
    this.element = element
    this.parent = parent
    this.depth = (parent?.depth ?? -1) + 1
    this.cues = cues
    this.marks = marks
    this.shape = shape
    this.path = (Math.imul(parent?.path ?? 0, 31) + shape) & 0x3fffffff
    this.index = index
    this.from = this.to = from
  }

  holds({ index }: ElementBox): boolean {
    return index >= this.index && index < this.end
  }

  contains({ index }: Passage): boolean {
    return index >= this.from && index < this.to
  }
}

/** The text between two block boundaries, such as a paragraph, a cell or a heading. */
export class Passage {
  readonly index: number
  readonly text: string
  /** The length as measured by `lengthInLatin`. */
  readonly length: number
  readonly nodes: TreeNode[]
  /** `box` is the smallest element that contains the whole passage, and `block` is the smallest such block. */
  readonly box: ElementBox
  readonly block: ElementBox
  /** The heading level from 1 to 6, or 0 outside a heading. */
  readonly level: number
  readonly linkShare: number
  /** The share of the text that is in links to this same page. */
  readonly jumpShare: number
  readonly boldShare: number
  readonly italicShare: number
  /** An estimate of the running text: the length without links, minus the length of a short label. */
  readonly prose: number
  #traits: TextTraits | undefined

  constructor(index: number, builder: PassageBuilder, box: ElementBox, block: ElementBox, level: number) {
    const { text, nodes, all, link, jump, bold, italic } = builder
    this.index = index
    // Most passages are plain ASCII with single spaces, for which one search replaces two.
    const trimmed = text.trim()
    const isPlain = !NOT_PLAIN.test(trimmed)
    this.text = isPlain ? trimmed : collapseWhitespace(trimmed)
    this.length = isPlain ? trimmed.length : lengthInLatin(this.text)
    this.nodes = nodes.slice()
    this.box = box
    this.block = block
    this.level = level
    this.linkShare = link / all
    this.jumpShare = jump / all
    this.boldShare = bold / all
    this.italicShare = italic / all
    this.prose = Math.max(0, this.length * (1 - this.linkShare) - 25)
  }

  get traits(): TextTraits {
    this.#traits ??= new TextTraits(this.text)
    return this.#traits
  }
}

/** Accumulates the current passage, with its total length and its length in each style. */
class PassageBuilder {
  readonly nodes: TreeNode[] = []
  text = ''
  all = 0
  link = 0
  jump = 0
  bold = 0
  italic = 0

  add(node: TreeNode, text: string, style: number): boolean {
    this.nodes.push(node)
    this.text += text
    if (text === ' ') return false
    const { length } = text.trim()
    this.all += length
    if (style & LINK) this.link += length
    if (style & JUMP) this.jump += length
    if (style & BOLD) this.bold += length
    if (style & ITALIC) this.italic += length
    return length > 0
  }

  clear(): void {
    this.text = ''
    this.all = this.link = this.jump = this.bold = this.italic = 0
    while (this.nodes.length > 0) this.nodes.pop()
  }
}

export interface PassageLayout {
  /** The boxes are in document order, so each comes after its ancestors. */
  boxes: ElementBox[]
  passages: Passage[]
}

const [LINK, JUMP, BOLD, ITALIC] = [1, 2, 4, 8]
const STYLE_OF_TAG = new Map(Object.entries({ b: BOLD, strong: BOLD, i: ITALIC, em: ITALIC, small: ITALIC }))

export function commonAncestor(one: ElementBox, other: ElementBox): ElementBox {
  let a = one
  let b = other
  while (a !== b) {
    if (a.depth > b.depth) a = a.parent as ElementBox
    else b = b.parent as ElementBox
  }
  return a
}

class PassageSplitter implements PassageLayout {
  readonly boxes: ElementBox[] = []
  readonly passages: Passage[] = []
  readonly #builder = new PassageBuilder()
  #box: ElementBox | undefined
  #block: ElementBox | undefined
  #level = 0
  #isAfterBreak = false
  #isInCode = false
  readonly #cues: ValueCache

  constructor(root: TreeElement) {
    this.#cues = createCueCache(root)
  }

  visit(element: TreeElement, parent: ElementBox | undefined, inheritedStyle: number): void {
    const { name } = element
    if (name === 'br') {
      if (this.#isAfterBreak && !this.#isInCode && !this.#level) this.#end()
      this.#isAfterBreak = true
      this.#builder.text += ' '
      return
    }
    const signals = readSignals(element, this.#isInCode ? undefined : this.#cues)
    // The commonest elements can be neither a formula nor a player.
    const isOrdinary = this.#isInCode || name === 'a' || name === 'li' || name === 'p' || name === 'ul'
    const formula = isOrdinary ? undefined : readFormula(element)
    if (!formula && isInlineNoise(element, signals, this.#isInCode, this.#level > 0)) {
      element.isDropped = true
      return
    }
    const isBlock = element.isBlock && !this.#isInCode
    if (isBlock) this.#end()
    if (name === 'figure') restoreImage(element)
    const box = new ElementBox(element, signals, parent, this.boxes.length, this.passages.length)
    this.boxes.push(box)
    const hasPlayer = !isOrdinary && isPlayer(element)
    box.isMedia = hasPlayer || isImage(element) || (name === 'blockquote' && isQuotedPost(element))
    if (isImage(element)) box.images++
    else if (name === 'input' && element.attribute(Attribute.type) !== 'hidden') box.fields++

    const block = this.#block
    const level = this.#level
    if (isBlock) this.#block = box
    if (isHeading(element)) this.#level = Number(name[1])
    if (isBlock && name === 'pre') this.#isInCode = true
    const { linkKind } = element
    const style =
      inheritedStyle | (STYLE_OF_TAG.get(name) ?? 0) | (linkKind ? LINK : 0) | (linkKind === 'within' ? JUMP : 0)
    if (formula) this.#add(element, formula.tex, box, style)
    else if (!hasPlayer) {
      for (const node of element.nodes) {
        if (isElement(node)) this.visit(node, box, style)
        else this.#add(node, node.text, box, style)
      }
    }
    if (isBlock) {
      this.#end()
      this.#isInCode = false
    }
    this.#block = block
    this.#level = level
    box.to = this.passages.length
    box.end = this.boxes.length
  }

  #add(node: TreeNode, text: string, box: ElementBox, style: number): void {
    if (!this.#builder.add(node, text, style)) return
    this.#isAfterBreak = false
    this.#box = this.#box ? commonAncestor(this.#box, box) : box
  }

  #end(): void {
    const box = this.#box
    if (box) {
      const passage = new Passage(this.passages.length, this.#builder, box, this.#block ?? box, this.#level)
      this.passages.push(passage)
      box.count++
      box.length += passage.length
      box.linkLength += passage.length * passage.linkShare
      box.prose += passage.prose
    }
    this.#builder.clear()
    this.#box = undefined
  }
}

export function splitIntoPassages(root: TreeElement): PassageLayout {
  const splitter = new PassageSplitter(root)
  splitter.visit(root, undefined, 0)
  const { boxes, passages } = splitter
  for (let index = boxes.length - 1; index > 0; index--) {
    const box = boxes[index] as ElementBox
    const parent = box.parent as ElementBox
    parent.count += box.count
    parent.length += box.length
    parent.linkLength += box.linkLength
    parent.prose += box.prose
    parent.images += box.images
    parent.fields += box.fields
  }
  return { boxes, passages }
}

import { foldSpace } from '../../../text/clean.ts'
import { Attribute } from '../../html/scan/names.ts'
import { formulaOf } from '../markdown/formulas.ts'
import { type Element, isElement, isHeading, type Part } from '../tree/parts.ts'
import { Cue, Mark, type Signs, signsOf } from './cues.ts'
import { type Wording, wordingOf } from './wording.ts'

/** An element, with the sums of the passages that lie wholly in it. */
export class Box {
  readonly element: Element
  readonly parent: Box | undefined
  readonly depth: number
  readonly cues: number
  readonly marks: number
  readonly shape: number
  /** The shapes of the way to it from the root. */
  readonly path: number
  /** The indexes of its first passage, and of the one after its last. Only a block's are exact. */
  from: number
  to: number
  /** Its place in the page's order. */
  readonly index: number
  count = 0
  length = 0
  linkLength = 0
  prose = 0
  images = 0
  fields = 0

  constructor(element: Element, { cues, marks, shape }: Signs, parent: Box | undefined, index: number, from: number) {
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

  holds({ index }: Passage): boolean {
    return index >= this.from && index < this.to
  }
}

/** The text from one block's edge to the next: a paragraph, a cell, a heading. It is kept or dropped whole. */
export interface Passage {
  index: number
  text: string
  wording: Wording
  /** That of its wording. */
  length: number
  parts: Part[]
  /** The smallest element around all of it, and the smallest block. */
  box: Box
  block: Box
  /** 1 to 6 in a heading. */
  level: number
  linkShare: number
  /** Of links to places on this page. */
  jumpShare: number
  boldShare: number
  italicShare: number
  /** Its length, as far as it reads like running text. */
  prose: number
}

export interface Layout {
  /** In the page's order, so each comes after those around it. */
  boxes: Box[]
  passages: Passage[]
}

const [LINK, JUMP, BOLD, ITALIC] = [1, 2, 4, 8]
const SETTING = new Map(Object.entries({ b: BOLD, strong: BOLD, i: ITALIC, em: ITALIC, small: ITALIC }))
/** A heading's link to itself, and MediaWiki's link to edit a section. */
const PERMALINK = /^[\s#¶§🔗]*$|^\s*\[\s*edit/u

export function commonBox(one: Box, other: Box): Box {
  let [a, b] = [one, other]
  while (a !== b) {
    if (a.depth > b.depth) a = a.parent as Box
    else b = b.parent as Box
  }
  return a
}

class Walk implements Layout {
  readonly boxes: Box[] = []
  readonly passages: Passage[] = []
  #parts: Part[] = []
  #text = ''
  #box: Box | undefined
  #lengths = { all: 0, link: 0, jump: 0, bold: 0, italic: 0 }
  #block: Box | undefined
  #level = 0
  #isAfterBreak = false
  #isInCode = false

  visit(element: Element, parent: Box | undefined, around: number): void {
    const { name } = element
    if (name === 'br') {
      if (this.#isAfterBreak && !this.#isInCode && !this.#level) this.#end()
      this.#isAfterBreak = true
      this.#text += ' '
      return
    }
    const signs = signsOf(element)
    const formula = formulaOf(element)
    if (!formula && this.#isStray(element, signs)) {
      element.isDropped = true
      return
    }
    const isBlock = element.isBlock && !this.#isInCode
    if (isBlock) this.#end()
    const box = new Box(element, signs, parent, this.boxes.length, this.passages.length)
    this.boxes.push(box)
    if (name === 'img') box.images++
    else if (name === 'input' && element.attribute(Attribute.type) !== 'hidden') box.fields++

    const [block, level] = [this.#block, this.#level]
    if (isBlock) this.#block = box
    if (isHeading(element)) this.#level = Number(name[1])
    if (isBlock && name === 'pre') this.#isInCode = true
    const href = name === 'a' ? element.attribute(Attribute.href) : undefined
    const setting = around | (SETTING.get(name) ?? 0) | (href === undefined ? 0 : href[0] === '#' ? LINK | JUMP : LINK)
    if (formula) this.#add(element, formula.tex, box, setting)
    else {
      for (const part of element.parts) {
        if (isElement(part)) this.visit(part, box, setting)
        else this.#add(part, part.text, box, setting)
      }
    }
    if (isBlock) {
      this.#end()
      this.#isInCode = false
    }
    this.#block = block
    this.#level = level
    box.to = this.passages.length
  }

  /** Words in a line that a reader does not see, or that are no part of its sentence. */
  #isStray(element: Element, { cues, marks }: Signs): boolean {
    const isUnseen = marks & (Mark.hidden | Mark.tucked) || (marks & Mark.button && this.#isInCode)
    const mayBePermalink = this.#level > 0 && this.#box && (element.name === 'a' || element.name === 'span')
    if (!isUnseen && !mayBePermalink && !(cues & Cue.overlay && marks & Mark.unspoken)) return false
    if ((element.isBlock && !this.#isInCode) || element.find(({ isBlock, name }) => isBlock || name === 'img', 4))
      return false
    if (element.name === 'img') return (marks & Mark.hidden) !== 0
    if (isUnseen) return !element.find(() => true, 1) || element.text.length < 100
    return !mayBePermalink || (element.parts.length < 6 && element.text.trim() !== '' && PERMALINK.test(element.text))
  }

  #add(part: Part, text: string, box: Box, setting: number): void {
    this.#parts.push(part)
    this.#text += text
    const { length } = text.trim()
    if (length === 0) return
    this.#isAfterBreak = false
    this.#box = this.#box ? commonBox(this.#box, box) : box
    const lengths = this.#lengths
    lengths.all += length
    if (setting & LINK) lengths.link += length
    if (setting & JUMP) lengths.jump += length
    if (setting & BOLD) lengths.bold += length
    if (setting & ITALIC) lengths.italic += length
  }

  #end(): void {
    const box = this.#box
    if (box) {
      const text = foldSpace(this.#text)
      const { all, link, jump, bold, italic } = this.#lengths
      const wording = wordingOf(text)
      const prose = Math.max(0, wording.length * (1 - link / all) - 25)
      this.passages.push({
        index: this.passages.length,
        text,
        wording,
        length: wording.length,
        parts: this.#parts,
        box,
        block: this.#block ?? box,
        level: this.#level,
        linkShare: link / all,
        jumpShare: jump / all,
        boldShare: bold / all,
        italicShare: italic / all,
        prose,
      })
      box.count++
      box.length += wording.length
      box.linkLength += (wording.length * link) / all
      box.prose += prose
      this.#lengths = { all: 0, link: 0, jump: 0, bold: 0, italic: 0 }
    }
    if (this.#parts.length > 0) this.#parts = []
    this.#text = ''
    this.#box = undefined
  }
}

export function layoutOf(root: Element): Layout {
  const walk = new Walk()
  walk.visit(root, undefined, 0)
  const { boxes, passages } = walk
  for (let index = boxes.length - 1; index > 0; index--) {
    const box = boxes[index] as Box
    const parent = box.parent as Box
    parent.count += box.count
    parent.length += box.length
    parent.linkLength += box.linkLength
    parent.prose += box.prose
    parent.images += box.images
    parent.fields += box.fields
  }
  return { boxes, passages }
}

import type { ElementKind } from '../../html/scan/elements.ts'
import { Attribute } from '../../html/scan/names.ts'
import type { PageSource } from '../../html/scan/source.ts'
import { containsWord, isSpace } from '../../html/scan/tag.ts'

// What a page has thousands of is made by a constructor, and not by a literal: see docs/architecture.md.

/** The text between two tags. */
export class TextNode {
  readonly text: string
  /** It is no part of the content, and is not written. */
  isDropped = false

  constructor(text: string) {
    this.text = text
  }
}

const HASH = 0x23
const NO_PARTS: TreeNode[] = []
const listOf = (...parts: TreeNode[]): TreeNode[] => parts

export type TreeNode = TreeElement | TextNode

/** The attributes of a whole page, three numbers each: the hash of its name, and where its value starts and ends. */
export interface AttributeTable {
  source: PageSource
  entries: number[]
}

/** An element and what it holds. Its attributes stay in the page's bytes until they are asked for. */
export class TreeElement {
  /** Empty for one that nothing here knows. */
  readonly name: string
  readonly isBlock: boolean
  readonly parent: TreeElement | undefined
  nodes: readonly TreeNode[] = NO_PARTS
  readonly attributes: AttributeTable
  readonly attributesStart: number
  attributesEnd: number
  isDropped = false
  /** A block with nothing left to write. It still parts what stands before it from what follows. */
  isBlank = false

  constructor(
    { name, isBlock }: Pick<ElementKind, 'name' | 'isBlock'>,
    attributes: AttributeTable,
    parent?: TreeElement,
  ) {
    this.name = name
    this.isBlock = isBlock
    this.parent = parent
    this.attributes = attributes
    this.attributesStart = this.attributesEnd = attributes.entries.length
  }

  append(part: TreeNode): void {
    if (this.nodes === NO_PARTS) this.nodes = listOf(part)
    else (this.nodes as TreeNode[]).push(part)
  }

  #placeOf(name: number): number | undefined {
    for (let at = this.attributesStart; at < this.attributesEnd; at += 3)
      if (this.attributes.entries[at] === name) return at
    return undefined
  }

  /** By the hash of its name. One with no value gives `''`. */
  attribute(name: number): string | undefined {
    const { source, entries: places } = this.attributes
    const at = this.#placeOf(name)
    return at === undefined ? undefined : source.attribute(places[at + 1] as number, places[at + 2] as number)
  }

  /** Whether a link leads to a place on this page, or away. Nothing is decoded. */
  get linkKind(): 'within' | 'away' | undefined {
    const at = this.name === 'a' ? this.#placeOf(Attribute.href) : undefined
    if (at === undefined) return undefined
    const { source, entries: places } = this.attributes
    for (let place = places[at + 1] as number; place < (places[at + 2] as number); place++) {
      if (!isSpace(source.bytes[place] as number)) return source.bytes[place] === HASH ? 'within' : 'away'
    }
    return 'away'
  }

  /** Whether its classes hold a word, in any case. Nothing is decoded. */
  classContains(word: string): boolean {
    const { source, entries: places } = this.attributes
    const at = this.#placeOf(Attribute.class)
    return at !== undefined && containsWord(source.bytes, places[at + 1] as number, places[at + 2] as number, word)
  }

  get classes(): string {
    return this.attribute(Attribute.class) ?? ''
  }

  get children(): TreeElement[] {
    return this.nodes.filter(isElement)
  }

  /** All its text as it is written, dropped or not. */
  get text(): string {
    let text = ''
    for (const part of this.nodes) text += part.text
    return text
  }

  /** The first element inside it that passes, no more than `depth` levels down. */
  find(passes: (element: TreeElement) => boolean, depth = Number.POSITIVE_INFINITY): TreeElement | undefined {
    for (const part of this.nodes) {
      if (!isElement(part)) continue
      const found = passes(part) ? part : depth > 1 && part.find(passes, depth - 1)
      if (found) return found
    }
    return undefined
  }

  findAll(passes: (element: TreeElement) => boolean): TreeElement[] {
    const found: TreeElement[] = []
    this.find((element) => {
      if (passes(element)) found.push(element)
      return false
    })
    return found
  }
}

export const isElement = (part: TreeNode): part is TreeElement => part instanceof TreeElement

export const isHeading = ({ name }: TreeElement): boolean => name.length === 2 && name >= 'h1' && name <= 'h6'
